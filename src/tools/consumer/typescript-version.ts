import { createRequire } from 'node:module';
import { satisfies } from 'semver';
import type { Warning } from '../../base/errors';

/** The versions whose API can follow `exports`. TypeScript 7 has no such API. */
const USABLE = '>=4.8 <7';

/** Says so if `overrides` or `resolutions` has given a package of ours a TypeScript that it cannot work with. */
export function forcedTypeScript(from = __filename, usable = USABLE): Required<Warning> | undefined {
  const { version } = createRequire(from)('typescript/package.json') as { version: string };
  if (satisfies(version, usable, { includePrerelease: true })) return undefined;
  return {
    where: 'package.json',
    problem: `an override has replaced the TypeScript that tsx-pack brings by ${version}, so some checks of the types were left out.`,
    remedy:
      'Remove "typescript" from "overrides" or "resolutions". The build still uses the version in your devDependencies.',
  };
}

/** Are the Types Wrong brings a TypeScript of its own, and uses internals that older ones lack. */
export function forcedOnAttw(): Required<Warning> | undefined {
  return forcedTypeScript(require.resolve('@arethetypeswrong/core'), '>=5.6.0-0 <7');
}
