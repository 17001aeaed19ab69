import { realpathSync } from 'node:fs';
import path from 'node:path';
import { isInstalled } from '../../base/file-kinds';
import { ancestors, entriesOf, isFile, isWithin } from '../../base/paths';
import type { Project, Projects } from '../../stages/project';
import { INSTALL_RECORDS, findInstalled, pathsIn, readManifest } from '../../stages/project/package-json';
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
  const [{ root, pkg }] = projects;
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
  for (const project of projects) for (const folder of mappedFolders(project, own)) folders.add(folder);

  const { dependencies, peerDependencies, optionalDependencies, devDependencies } = pkg;
  for (const name of Object.keys({
    ...dependencies,
    ...peerDependencies,
    ...optionalDependencies,
    ...devDependencies,
  })) {
    const folder = findInstalled(root, name);
    files.add(path.join(folder ?? path.join(root, 'node_modules', name), 'package.json'));
    const real = folder && realpathSync(folder);
    if (!real || isWithin(real, root) || isInstalled(root, path.join(real, 'package.json'))) continue;
    for (const inner of siblingFolders(real)) folders.add(inner);
  }
  for (const folder of [...folders].filter(holdsPackages)) {
    for (const { name } of entriesOf(folder)) if (name.startsWith('@')) folders.add(path.join(folder, name));
  }
  return { files, folders, probes: read.probes };
}
