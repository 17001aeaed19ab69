import path from 'node:path';
import { isDeclaration, isJavaScript } from '../../base/file-kinds';
import { isWithin } from '../../base/paths';
import type { Layout } from './layout';
import { isBuildFolder } from './names';
import { needsCompiling } from './source-files';
import type { Target } from './targets';

/** Whether a path, relative to the project, lies where nobody writes by hand. */
export function isInOutputFolder({ root, outDir, sourceRoot }: Layout, file: string): boolean {
  const inOutDir = !isWithin(outDir, sourceRoot) && isWithin(outDir, path.join(root, file));
  return inOutDir || /(^|\/)dist([-_.][^/]+)?\//.test(file);
}

/** Whether it lies where outputs usually do, so that a file found there is taken for an old one. */
export function isInBuildFolder(layout: Layout, file: string): boolean {
  const [top = '', second] = file.split('/');
  const { declarationDir } = layout.project.tsconfig.compilerOptions;
  const isForTypes = isDeclaration(file) && declarationDir !== undefined && declarationDir !== layout.root;
  return (
    isInOutputFolder(layout, file) ||
    (second !== undefined && isBuildFolder(top)) ||
    (isForTypes && isWithin(declarationDir, path.join(layout.root, file)))
  );
}

/** Whether a build could make the file at all: code or declarations, and not among the sources. */
export function couldBeOutput(layout: Layout, { origin, path: file, conditions }: Target): boolean {
  const { root, sourceRoot } = layout;
  const isCommand = origin === 'bin' && path.extname(file) === '';
  const isBuildable =
    isCommand ||
    /\.d\.[cm]?ts$/.test(file) ||
    (file.endsWith('.jsx') ? isInBuildFolder(layout, file) : isJavaScript(file));
  if (!isBuildable || conditions.includes('source')) return false;
  return sourceRoot === root || !isWithin(sourceRoot, path.join(root, file)) || isInOutputFolder(layout, file);
}

/** Whether a target names a source itself, as `"main": "src/index.ts"` does. */
export function pointsAtSource(layout: Layout, target: Target): boolean {
  return needsCompiling(target.path) && !couldBeOutput(layout, target);
}

/** The folder of another package inside this one that the path belongs to, as `hooks` for `hooks/dist/hooks.js`. */
export function nestedPackage(layout: Layout, file: string): string | undefined {
  const folders = file.split('/').slice(0, -1);
  if (isInBuildFolder(layout, `${folders[0]}/`)) return undefined;
  const depth = folders.findIndex(isBuildFolder);
  const candidates = folders.slice(0, Math.max(depth, 0)).map((_, at) => folders.slice(0, at + 1).join('/'));
  return candidates.find((folder) => layout.tree.isFile(path.join(layout.root, folder, 'package.json')));
}
