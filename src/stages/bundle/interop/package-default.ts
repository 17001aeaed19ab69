import { readText } from '../../../base/read-text';
import { lexNames } from '../sources/lexed-names';
import { importedFile, requiredFile, type Reads } from '../sources/package-files';

async function hidesDefault(file: string | undefined, reads: Reads, depth = 0): Promise<boolean> {
  if (!file || !/\.c?js$/.test(file) || depth > 3 || !reads.exists(file)) return false;
  reads.addInput(file);
  const code = readText(file);
  // esbuild builds its exports in a way that Node cannot read.
  if (/^module\.exports = __toCommonJS\(/m.test(code)) return /^ {2}default: \(\) =>/m.test(code);
  const isReplaced = /\bmodule\.exports\s*=(?!=)/.test(code);
  if (isReplaced ? !/\bmodule\.exports\s*=\s*require\(/.test(code) : !code.includes('__esModule')) return false;
  const { names, passedOn } = await lexNames(code);
  if (isReplaced) return hidesDefault(passedOn[0] && requiredFile(file, passedOn[0]), reads, depth + 1);
  return names.includes('__esModule') && names.includes('default');
}

/** Whether a package is an ES module compiled to CommonJS, whose default export Node's `import` gives as `.default`. */
export function hasDefaultOneDown(root: string, specifier: string, reads: Reads): Promise<boolean> {
  return hidesDefault(importedFile(root, specifier, reads), reads);
}
