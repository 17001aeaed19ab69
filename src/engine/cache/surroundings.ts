import { realpathSync } from 'node:fs';
import path from 'node:path';
import { isInstalled } from '../../base/file-kinds';
import { ownPath } from '../../base/installation';
import { ancestors, isFile } from '../../base/paths';
import type { Projects } from '../../stages/project';
import { INSTALL_RECORDS, findInstalled, pathsIn, readManifest } from '../../stages/project/package-json';
import type { Dependencies } from './snapshot';

/** The packages whose versions shape the outputs, for package managers that keep no record. */
const TOOLS = [
  'rollup',
  'terser',
  'oxc-minify',
  'tslib',
  '@babel/core',
  '@babel/preset-env',
  '@rollup/plugin-commonjs',
];

const installRecords = (folder: string): string[] =>
  ancestors(folder).flatMap((parent) => INSTALL_RECORDS.map((name) => path.join(parent, 'node_modules', name)));

/** The files that tell which tsx-pack this is, and which tools it runs. */
export function toolFiles(): string[] {
  const manifests = TOOLS.map((name) => path.join(findInstalled(ownPath(), name) ?? ownPath(), 'package.json'));
  return [ownPath('dist/build-id'), ...manifests, ...installRecords(ownPath())];
}

/** A workspace sibling gains and loses its declarations without any install. */
function siblingDeclarations(root: string, folder: string): string[] {
  if (isInstalled(root, realpathSync(folder))) return [];
  const { types, typings, main = 'index.js', exports } = readManifest(folder);
  return pathsIn([types, typings, main, exports]).map((target) =>
    path.join(folder, target.replace(/\.([cm]?)js$/, '.d.$1ts')),
  );
}

/**
 * A result depends on more than the files that were read: also on those that were looked for and not found, which the
 * compilers do not tell. So this adds whatever could make an import resolve differently, and the tools themselves.
 */
export function withSurroundings(projects: Projects, read: Dependencies): Dependencies {
  const [{ root, pkg }] = projects;
  const files = new Set([...read.files, ...toolFiles(), ...installRecords(root)]);
  const folders = new Set([root, ...read.folders]);
  const probes = new Map(read.probes);

  const walked = new Set(ancestors(root));
  for (const folder of walked)
    for (const inner of ['node_modules', 'node_modules/@types']) folders.add(path.join(folder, inner));
  for (const file of [...read.files].filter(isFile)) {
    for (let folder = path.dirname(file); !walked.has(folder); folder = path.dirname(folder)) {
      walked.add(folder);
      folders.add(folder);
      files.add(path.join(folder, 'package.json'));
      if (!isFile(path.join(folder, 'package.json')) || readManifest(folder).version === undefined) continue;
      folders.add(path.join(folder, 'node_modules'));
      break;
    }
  }
  for (const { tsconfig } of projects) {
    const { paths = {}, typeRoots = [], baseUrl = [] } = tsconfig.compilerOptions;
    const targets = Object.values(paths)
      .flat()
      .map((target) => path.dirname(target.replace(/\*.*/, '*')));
    for (const folder of [targets, typeRoots as string[], baseUrl].flat()) folders.add(path.resolve(folder));
  }
  for (const name of Object.keys({ ...pkg.dependencies, ...pkg.peerDependencies, ...pkg.devDependencies })) {
    const folder = findInstalled(root, name);
    files.add(path.join(folder ?? path.join(root, 'node_modules', name), 'package.json'));
    for (const file of folder ? siblingDeclarations(root, folder) : []) probes.set(file, isFile(file));
  }
  return { files, folders, probes };
}
