import { createRequire } from 'node:module';
import path from 'node:path';
import type { InputRecord } from '../../../base/input-record';
import { ancestors, isFile } from '../../../base/paths';
import { findInstalled, packageNameOf, readManifest } from '../../project/package-json';
import { resolveSubpath } from '../../project/subpaths';

// Which files Node loads for a package that stays outside the bundle.

export type Reads = Pick<InputRecord<unknown>, 'addInput' | 'exists'>;

export function requiredFile(from: string, specifier: string): string | undefined {
  try {
    return createRequire(from).resolve(specifier);
  } catch {
    return undefined;
  }
}

/** The file that Node's `import` of a package loads, from a module in the folder `from`. */
export function importedFile(from: string, specifier: string, { addInput }: Reads): string | undefined {
  const name = packageNameOf(specifier);
  const folder = findInstalled(from, name);
  addInput(path.join(folder ?? path.join(from, 'node_modules', name), 'package.json'));
  if (!folder) return undefined;
  const manifest = readManifest(folder);
  if (!manifest.exports) return requiredFile(path.join(from, 'package.json'), specifier);
  const found = resolveSubpath(manifest, `.${specifier.slice(name.length)}`, ['node', 'import', 'module-sync']);
  return found && path.join(folder, found.target);
}

export function isEsModuleFile(file: string): boolean {
  if (!file.endsWith('.js')) return file.endsWith('.mjs');
  const folder = [...ancestors(path.dirname(file))].find((one) => isFile(path.join(one, 'package.json')));
  return folder !== undefined && readManifest(folder).type === 'module';
}
