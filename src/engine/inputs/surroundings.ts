import { realpathSync } from 'node:fs';
import path from 'node:path';
import { isInstalled } from '../../base/file-kinds';
import { ancestors, entriesOf, isFile, isWithin } from '../../base/paths';
import type { Project, Projects } from '../../stages/project';
import { INSTALL_RECORDS, findInstalled, pathsIn, readManifest } from '../../stages/project/package-json';
import type { PackageJson } from '../../stages/project/types';
import type { Dependencies } from '.';
import { holdsPackages } from './states';
import { walk } from './walk';

/** The files that package managers rewrite when they install anything that `folder` can import. */
export const installRecords = (folder: string): string[] =>
  ancestors(folder).flatMap((parent) => INSTALL_RECORDS.map((name) => path.join(parent, 'node_modules', name)));

/** The folders from each file up to its package's, or up to one that holds the project. */
function foldersAbove(root: string, files: readonly string[]): Set<string> {
  const walked = new Set(ancestors(root));
  for (const file of files) {
    for (let folder = path.dirname(file); !walked.has(folder); folder = path.dirname(folder)) {
      walked.add(folder);
      const isPackage = isFile(path.join(folder, 'package.json')) && readManifest(folder).version !== undefined;
      // A linked package imports from the folders above its own, as the project does.
      if (isPackage && isInstalled(root, path.join(folder, 'package.json'))) break;
    }
  }
  return walked;
}

/** The tsconfig lets one import mean a file in any of several folders, so each folder has a twin below the others. */
function mappedFolders({ tsconfig }: Project, used: readonly string[]): string[] {
  const { paths = {}, typeRoots = [], rootDirs = [], baseUrl = [] } = tsconfig.compilerOptions;
  const baseOf = (target: string): string => path.dirname(target.replace(/\*.*/, '*'));
  const groups = [
    ...Object.values(paths).map((targets) => [targets.map(baseOf), baseUrl].flat()),
    ...[typeRoots as string[], rootDirs as string[], [baseUrl].flat()],
  ].map((group) => group.map((folder) => path.resolve(folder)));
  return groups.flatMap((bases) => {
    const below = (base: string): string[] =>
      used.filter((one) => isWithin(base, one)).map((one) => one.slice(base.length));
    const inner = new Set(['', ...(bases.length > 1 ? bases.flatMap(below) : [])]);
    return bases.flatMap((base) => [...inner].map((rest) => path.join(base, rest)));
  });
}

const isPackageManifest = (file: string): boolean =>
  path.basename(file) === 'package.json' && holdsPackages(path.dirname(path.dirname(file)));

/** The package.json of each package that the one in `folder` declares, or where it would be installed. */
function dependencyManifests(folder: string, pkg: PackageJson, more?: object): string[] {
  return Object.keys({ ...pkg.dependencies, ...pkg.peerDependencies, ...pkg.optionalDependencies, ...more }).map(
    (name) => path.join(findInstalled(folder, name) ?? path.join(folder, 'node_modules', name), 'package.json'),
  );
}

/** Where a linked package's declarations may appear. It gains and loses them without any install. */
function siblingFolders(folder: string): string[] {
  const { exports, types, typings } = readManifest(folder);
  const everyFolder = (start: string): string[] => walk(start, (name) => /^(\.|node_modules$)/.test(name)).folders;
  if (exports === undefined) return everyFolder(folder);
  return pathsIn([exports, types, typings]).flatMap((target) => {
    const parent = path.dirname(path.join(folder, target.replace(/\*.*/, '*')));
    return target.includes('*') ? everyFolder(parent) : parent;
  });
}

/**
 * A result depends on more than the files that were read: also on those that were looked for and not found, which the
 * compilers do not tell. So this adds each place where a new file could make an import resolve differently.
 */
export function withSurroundings(projects: Projects, read: Dependencies): Dependencies {
  const [project] = projects;
  const { root } = project;
  const files = new Set([...read.files, ...installRecords(root)]);
  const folders = new Set([root, ...read.folders]);

  const found = [...read.files].filter((file) => read.probes.get(file) ?? isFile(file));
  const above = [...foldersAbove(root, found)];
  for (const folder of above) {
    files.add(path.join(folder, 'package.json'));
    folders.add(path.join(folder, 'node_modules'));
    // The folders that hold the project, such as the home folder, are busy with other things.
    if (!isWithin(folder, root)) folders.add(folder);
  }
  const own = above.filter((folder) => !isInstalled(root, path.join(folder, 'package.json')));
  for (const one of projects) for (const folder of mappedFolders(one, own)) folders.add(folder);

  // An import may also reach into a folder that holds the project.
  for (const file of found.filter(
    (one) => /\.[cm]?[jt]sx?$/.test(one) && !project.inputs.includes(one) && !isInstalled(root, one),
  )) {
    folders.add(path.dirname(file));
    if (path.basename(file).startsWith('index.') && !isWithin(path.dirname(file), root))
      folders.add(path.dirname(path.dirname(file)));
  }

  // The loop goes on to the dependencies of linked packages, whose declarations import theirs.
  const tried = [...read.probes].flatMap(([file, exists]) => (exists && isPackageManifest(file) ? file : []));
  const manifests = new Set([...dependencyManifests(root, project.pkg, project.pkg.devDependencies), ...tried]);
  const siblings = new Set<string>();
  for (const manifest of manifests) {
    files.add(manifest);
    const real = isFile(manifest) ? realpathSync.native(path.dirname(manifest)) : undefined;
    if (!real || siblings.has(real) || isWithin(real, root) || isInstalled(root, path.join(real, 'package.json')))
      continue;
    siblings.add(real);
    for (const inner of siblingFolders(real)) folders.add(inner);
    for (const next of dependencyManifests(real, readManifest(real))) manifests.add(next);
  }
  for (const folder of [...folders].filter(holdsPackages)) {
    for (const { name } of entriesOf(folder)) if (name.startsWith('@')) folders.add(path.join(folder, name));
  }
  return { files, folders, probes: read.probes };
}
