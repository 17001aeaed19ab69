import path from 'node:path';
import { UserError } from '../../base/errors';
import { ancestors, isFile } from '../../base/paths';
import { isRecord, readJson } from '../../base/read-text';
import type { PackageJson } from './types';

const MAPS = ['dependencies', 'devDependencies', 'peerDependencies', 'optionalDependencies'] as const;

export function readPackageJson(root: string): PackageJson {
  const file = path.join(root, 'package.json');
  if (!isFile(file)) {
    throw new UserError(
      'package.json',
      `not found in ${root}.`,
      "Run tsx-pack in the library's folder, or pass --cwd.",
    );
  }
  const pkg = readJson(root, file);
  if (!isRecord(pkg)) throw new UserError('package.json', 'is not an object.', 'Start from { "name": "my-lib" }.');
  const demand = (field: string, fits: (value: unknown) => boolean, shape: string): void => {
    if (pkg[field] === undefined || pkg[field] === null || fits(pkg[field])) return;
    throw new UserError('package.json', `"${field}" cannot be ${JSON.stringify(pkg[field])}.`, `Make it ${shape}.`);
  };
  const isString = (value: unknown): boolean => typeof value === 'string';
  for (const field of ['name', 'homepage']) demand(field, isString, 'a string');
  for (const field of MAPS) demand(field, isRecord, 'an object of names and versions');
  demand('type', (value) => value === 'module' || value === 'commonjs', '"module" or "commonjs"');
  demand(
    'sideEffects',
    (value) => typeof value === 'boolean' || (Array.isArray(value) && value.every(isString)),
    'true, false or a list of files',
  );
  return pkg;
}

/** Whether the package's consumers get `name` installed, or must bring it. */
export function isRuntimeDependency(pkg: PackageJson, name: string): boolean {
  return [pkg.dependencies, pkg.peerDependencies, pkg.optionalDependencies].some(
    (map) => map && Object.hasOwn(map, name),
  );
}

export function declares(pkg: PackageJson, name: string): boolean {
  return isRuntimeDependency(pkg, name) || Object.hasOwn(pkg.devDependencies ?? {}, name);
}

/** `lodash` for `lodash/map`, `@a/b` for `@a/b/c`. */
export function packageNameOf(specifier: string): string {
  return specifier.split('/', specifier.startsWith('@') ? 2 : 1).join('/');
}

/** The folder of an installed package, as Node would find it from `folder`. */
export function findInstalled(folder: string, name: string): string | undefined {
  return ancestors(folder)
    .map((parent) => path.join(parent, 'node_modules', name))
    .find((candidate) => isFile(path.join(candidate, 'package.json')));
}

/** Another package's manifest. It is not the user's to mend, so one that cannot be read counts as empty. */
export function readManifest(folder: string): PackageJson {
  try {
    const manifest = readJson(folder, path.join(folder, 'package.json'));
    return isRecord(manifest) ? manifest : {};
  } catch {
    return {};
  }
}

/** Every string in a field such as `exports`, however its conditions nest. */
export function pathsIn(value: unknown): string[] {
  if (typeof value === 'string') return [value];
  return Array.isArray(value) || isRecord(value) ? Object.values(value).flatMap(pathsIn) : [];
}

/** The files in `node_modules` that npm, pnpm and Yarn rewrite on every install. */
export const INSTALL_RECORDS = ['.package-lock.json', '.modules.yaml', '.yarn-integrity', '.yarn-state.yml'];
