import type { Warning } from '../../../base/errors';
import { readPackageJson } from '../../../stages/project/package-json';
import { readBuildScript } from '../../shared/build-script';

/** These add text to the built files, and change no source's meaning. */
const HARMLESS = /^--(banner|footer)\b/;

/** Says which flags of the build script the tests have to do without. */
export function warnOfUnknownFlags(root: string, warn: (warning: Warning) => void): void {
  const { name, unknown = [] } = readBuildScript(readPackageJson(root)) ?? {};
  const flags = unknown
    .join(' ')
    .split(/ (?=--?[a-z])/i)
    .filter((flag) => flag && !HARMLESS.test(flag));
  if (flags.length === 0) return;
  warn({
    where: `package.json: scripts.${name}`,
    problem: `the tests run without ${flags.join(' ')}, which only a shell can read.`,
    remedy: 'Set that in the tsx-pack config, where the tests find it too.',
  });
}
