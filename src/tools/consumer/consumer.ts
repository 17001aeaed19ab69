import fs from 'node:fs';
import path from 'node:path';
import { isRecord } from '../../base/read-text';
import { findInstalled } from '../../stages/project/package-json';
import type { PackageJson } from '../../stages/project/types';
import { isPackageName } from './manifest';
import type { Packed } from './pack';
import type { Scratch } from './scratch';

/** A temporary project that has installed the tarball. */
export interface Consumer extends Scratch {
  /** The package, inside its `node_modules`. */
  packageDir: string;
}

export interface Installing {
  /** The folders from which the package's dependencies are looked for, in turn. */
  from: readonly string[];
  /** Declared packages that this consumer does not have. */
  without?: readonly string[];
}

export function declaredNames(pkg: PackageJson): string[] {
  const optionalPeers = pkg.peerDependenciesMeta as object | undefined;
  return Object.keys({ ...pkg.dependencies, ...pkg.peerDependencies, ...pkg.optionalDependencies, ...optionalPeers });
}

/** The peers that no package manager installs unasked. */
export function optionalPeers({ peerDependenciesMeta: meta, dependencies = {} }: PackageJson): string[] {
  return Object.entries(isRecord(meta) ? meta : {}).flatMap(([name, one]) =>
    isRecord(one) && one.optional && !Object.hasOwn(dependencies ?? {}, name) ? name : [],
  );
}

/** `@types/a__b` for `@a/b`. */
export function typesPackageOf(name: string): string {
  return `@types/${name.replace(/^@(.*)\//, '$1__')}`;
}

/**
 * Makes a project that reaches the packed files, the declared dependencies and the peers, and no more.
 * A consumer who brings a peer brings its types too.
 */
export function install(scratch: Scratch, packed: Packed, { from, without = [] }: Installing): Consumer {
  const { folder, manifest, files } = packed;
  const root = fs.mkdtempSync(path.join(scratch.root, 'consumer-'));
  const packageDir = path.join(root, 'node_modules', `${manifest.name}`);
  fs.writeFileSync(path.join(root, 'package.json'), '{ "private": true }\n');
  // Our own build turns each `import()` into a `require`, so the probe's real one stands in a file of this project.
  const importer = 'module.exports = (specifier) => import(specifier).then((loaded) => ({ loaded }));\n';
  fs.writeFileSync(path.join(root, 'import.cjs'), importer);
  fs.mkdirSync(packageDir, { recursive: true });
  for (const file of files) {
    if (file === 'package.json') continue;
    fs.mkdirSync(path.dirname(path.join(packageDir, file)), { recursive: true });
    fs.copyFileSync(path.join(folder, file), path.join(packageDir, file));
  }
  fs.writeFileSync(path.join(packageDir, 'package.json'), JSON.stringify(manifest));
  const peers = Object.keys(manifest.peerDependencies ?? {}).filter((name) => !without.includes(name));
  for (const name of new Set([...declaredNames(manifest), ...peers.map(typesPackageOf)])) {
    if (name === manifest.name || !isPackageName(name) || without.includes(name)) continue;
    const installed = from.map((one) => findInstalled(one, name)).find(Boolean);
    if (!installed) continue;
    const link = path.join(root, 'node_modules', name);
    fs.mkdirSync(path.dirname(link), { recursive: true });
    // Node follows the link, so a dependency finds its own dependencies where npm or pnpm put them.
    fs.symlinkSync(fs.realpathSync(installed), link, 'junction');
  }
  return { ...scratch, root, packageDir };
}
