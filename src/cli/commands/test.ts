import type { Command } from './command';
import type { Warning } from '../../base/errors';
import { invocationSpecs } from '../../stages/project/options/specs/run';
import { text, toggle } from '../../stages/project/options/specs/spec';

interface Flags {
  dist?: boolean;
  powerAssert?: boolean;
  config?: string;
  profile?: string;
  cwd?: string;
}

export const command: Command<Flags> = {
  usage: '[patterns]',
  forwardsUnknown: true,
  about: 'Every flag that is not listed here goes to the test runner.',
  flags: {
    dist: toggle('Run the tests against each built variant, in place of the sources'),
    powerAssert: toggle('Show the value of each part of a failing assertion'),
    config: text('The config file of Jest or Vitest', { short: 'c' }),
    profile: text('The profile to take options from'),
    cwd: invocationSpecs.cwd,
  },
  examples: [
    'test',
    'test --watch',
    'test --coverage',
    'test parser -t "empty input"',
    'test --env=jsdom',
    'test --dist',
  ],
  async run({ flags: { dist, config, cwd, ...settings }, forwarded }) {
    const [{ projectRoot }, { formatWarning }] = await Promise.all([
      import('../../stages/project'),
      import('../../base/format-error'),
    ]);
    const request = { root: projectRoot(cwd), config, args: forwarded, settings };
    const warn = (warning: Warning): void => console.error(formatWarning(warning));
    if (dist) return (await import('../../tools/test/built')).testBuilt(request, warn);
    await (await import('../../tools/test')).runTests(request, warn);
    return Number(process.exitCode ?? 0);
  },
};
