import path from 'node:path';
import packlist, { type Tree } from 'npm-packlist';
import { UserError } from '../../base/errors';
import { ancestors, isFolder, relativeTo } from '../../base/paths';
import { findInstalled, readManifest } from '../../stages/project/package-json';
import { publishedManifest } from '../../stages/project/published-manifest';
import type { PackageJson } from '../../stages/project/types';
import { isRecord } from '../../base/read-text';
import { binsOf, isPackageName } from './manifest';

/** What the tarball holds. */
export interface Packed {
  /** The folder that is packed: the project's, or `publishConfig.directory`. */
  folder: string;
  /** With the overrides of `publishConfig`. */
  manifest: PackageJson;
  /** Relative to `folder`, with forward slashes; sorted. */
  files: ReadonlySet<string>;
}

export function bundledNames(pkg: PackageJson): string[] {
  const listed = pkg.bundleDependencies ?? pkg.bundledDependencies;
  if (listed === true) return Object.keys(pkg.dependencies ?? {});
  return Array.isArray(listed) ? listed.filter((name): name is string => typeof name === 'string') : [];
}

function treeOf(folder: string, pkg: PackageJson, root: string, known: Map<string, Tree>): Tree {
  const tree: Tree = known.get(folder) ?? {
    path: folder,
    package: { ...pkg, bin: Object.fromEntries(binsOf(pkg)), bundleDependencies: bundledNames(pkg) },
    isProjectRoot: folder === root,
    edgesOut: {
      get(name) {
        const found = findInstalled(folder, name);
        if (!found || relativeTo(root, found).startsWith('..')) return undefined;
        return { to: { path: found, target: treeOf(found, readManifest(found), root, known) } };
      },
    },
  };
  known.set(folder, tree);
  return tree;
}

function packedFolder(root: string, { publishConfig }: PackageJson): string {
  if (!isRecord(publishConfig) || typeof publishConfig.directory !== 'string') return root;
  const folder = path.resolve(root, publishConfig.directory);
  if (isFolder(folder)) return folder;
  const problem = `publishConfig.directory names ${publishConfig.directory}, which is not a folder.`;
  throw new UserError('package.json', problem, 'Make that folder before the check, or remove the field.');
}

/** Chooses the files with npm's own library for it. So no npm runs, and with it no script and no inherited flag. */
export async function pack(root: string, pkg: PackageJson): Promise<Packed> {
  const folder = packedFolder(root, pkg);
  const manifest = publishedManifest(folder === root ? pkg : readManifest(folder));
  const where = relativeTo(root, path.join(folder, 'package.json'));
  if (!isPackageName(manifest.name)) {
    throw new UserError(where, 'has no "name" that npm could pack it under.', 'Add one, such as "my-lib".');
  }
  const listed = manifest.files ?? [];
  if (!Array.isArray(listed) || !listed.every((one) => typeof one === 'string')) {
    throw new UserError(where, `"files" cannot be ${JSON.stringify(listed)}.`, 'Make it a list, such as ["dist"].');
  }
  // In a workspace, npm obeys the ignore files of the folders above too.
  const prefix = ancestors(path.dirname(folder)).find((parent) => readManifest(parent).workspaces);
  const files = await packlist(treeOf(folder, manifest, folder, new Map()), { prefix, workspaces: [folder] });
  return { folder, manifest, files: new Set(files.map((file) => file.replace(/^\.\//, '')).sort()) };
}
