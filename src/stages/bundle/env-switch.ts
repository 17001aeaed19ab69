import { specifierFor } from '../../base/paths';
import type { EnvSwitch } from '../plan/types';
import type { OutputFile } from '../../base/outputs';
import type { BuiltEntry } from './job-result';

/** The CommonJS entry that chooses between the two builds, wherever a hook has put them. */
export function envSwitchFile(planned: EnvSwitch, built: readonly BuiltEntry[]): OutputFile {
  const find = (file: string): BuiltEntry | undefined => built.find(({ entry }) => entry.file === file);
  const specifier = (file: string): string => JSON.stringify(specifierFor(planned.file, find(file)?.file ?? file));
  const directives = [...(find(planned.development)?.directives ?? []), "'use strict'"];
  const production = `module.exports = require(${specifier(planned.production)});`;
  // Are the Types Wrong does not follow the requires. With both in one scope, it concludes that there is no default export.
  const hasDefault = find(planned.development)?.exports.includes('default');
  // Node finds a CJS module's named exports by reading its text, so both requires stay literal.
  const content = `${directives.map((directive) => `${directive};\n`).join('')}
if (process.env.NODE_ENV === 'production') {
  ${hasDefault ? `(function () {\n    ${production}\n  })();` : production}
} else {
  module.exports = require(${specifier(planned.development)});
}
`;
  return { path: planned.file, content, kind: 'switch' };
}
