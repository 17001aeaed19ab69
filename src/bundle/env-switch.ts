import { specifierFor } from '../paths';
import type { EnvSwitch } from '../plan/types';
import type { OutputFile } from '../write/types';
import type { BuiltEntry } from './run-job';

/** The CommonJS entry that chooses between the two builds, wherever a hook has put them. */
export function envSwitchFile(planned: EnvSwitch, built: readonly BuiltEntry[], exportEquals = false): OutputFile {
  const find = (file: string): BuiltEntry | undefined => built.find(({ entry }) => entry.file === file);
  const specifier = (file: string): string => JSON.stringify(specifierFor(planned.file, find(file)?.file ?? file));
  const directives = [...(find(planned.development)?.directives ?? []), 'use strict'];
  // Tools that only read the text, such as Are the Types Wrong, do not follow two requires to a default export.
  const hasDefault = !exportEquals && find(planned.development)?.exports.includes('default');
  const hint = hasDefault ? '\n0 && (exports.default = undefined);\n' : '';
  // Node finds a CJS module's named exports by reading its text, so both requires stay literal.
  const content = `${directives.map((directive) => `'${directive}';\n`).join('')}${hint}
if (process.env.NODE_ENV === 'production') {
  module.exports = require(${specifier(planned.production)});
} else {
  module.exports = require(${specifier(planned.development)});
}
`;
  return { path: planned.file, content, kind: 'switch' };
}
