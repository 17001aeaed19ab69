import { createRequire } from 'node:module';
import path from 'node:path';
import type { InputRecord } from '../../../base/input-record';
import { ancestors, isFile } from '../../../base/paths';
import { readText } from '../../../base/read-text';
import { findInstalled, packageNameOf, readManifest } from '../../project/package-json';
import { resolveSubpath } from '../../project/subpaths';
import { lexNames } from './lexed-names';

type Reads = Pick<InputRecord<unknown>, 'addInput' | 'exists'>;

function requiredFile(from: string, specifier: string): string | undefined {
  try {
    return createRequire(from).resolve(specifier);
  } catch {
    return undefined;
  }
}

/** Whether `require` of a package loads an ES module. */
export function isRequiredAsEsModule(root: string, specifier: string): boolean {
  const file = requiredFile(path.join(root, 'package.json'), specifier);
  if (!file?.endsWith('.js')) return Boolean(file?.endsWith('.mjs'));
  const folder = [...ancestors(path.dirname(file))].find((one) => isFile(path.join(one, 'package.json')));
  return folder !== undefined && readManifest(folder).type === 'module';
}

/** The file that Node's `import` of a package loads. */
function importedFile(root: string, specifier: string, { addInput }: Reads): string | undefined {
  const name = packageNameOf(specifier);
  const folder = findInstalled(root, name);
  addInput(path.join(folder ?? path.join(root, 'node_modules', name), 'package.json'));
  if (!folder) return undefined;
  const manifest = readManifest(folder);
  if (!manifest.exports) return requiredFile(path.join(root, 'package.json'), specifier);
  const found = resolveSubpath(manifest, `.${specifier.slice(name.length)}`, ['node', 'import', 'module-sync']);
  return found && path.join(folder, found.target);
}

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
