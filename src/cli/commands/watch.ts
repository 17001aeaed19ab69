import type { Command } from './command';
import { optionSpecs, type InlineOptions } from '../../stages/project/options';
import { OPTION_GROUPS } from '../../stages/project/options/groups';

export const command: Command<InlineOptions> = {
  usage: '[entries]',
  flags: optionSpecs,
  about: 'It takes the flags of build, except --check, --watch and --dryRun.',
  groups: OPTION_GROUPS,
  examples: [
    'watch',
    'watch --format esm --verbose',
    'watch --onSuccess "node dist/server.js"',
    'watch --onFirstSuccess "vite playground" --onFailure "echo broken"',
    'watch --watchFiles "data/*.json"',
  ],
  async run({ flags, positionals }) {
    const entry = positionals.length > 0 && { entry: [flags.entry ?? [], positionals].flat() };
    return (await import('../print/run-in-terminal')).runInTerminal({ ...flags, ...entry });
  },
};
