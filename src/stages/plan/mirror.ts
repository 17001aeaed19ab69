import path from 'node:path';
import { isWithin, relativeTo } from '../../base/paths';
import type { Layout } from './layout';
import { formatOfWords, isBuildFolder, isBuildWord, withoutExtension } from './names';
import type { Target } from './targets';

/** The folders of an output that may be left out of its source's path: none, then `dist`, then `dist/esm`. */
function belowBuildFolders({ root, outDir }: Layout, { path: file, conditions }: Target): string[][] {
  const inOutDir = outDir !== root && isWithin(outDir, path.join(root, file));
  const parts = withoutExtension(file).split('/');
  const top = inOutDir ? relativeTo(root, outDir).split('/').length : Math.min(1, parts.length - 1);
  const isKnown = inOutDir || isBuildFolder(parts[0] ?? '');
  const choices = top > 0 && !isKnown ? [parts, parts.slice(top)] : [parts.slice(top)];
  for (let at = top; at < parts.length - 1; at++) {
    const folder = parts[at] ?? '';
    if (!isBuildWord(folder) && !isBuildFolder(folder) && folder !== 'bin' && !conditions.includes(folder)) break;
    choices.push(parts.slice(at + 1));
  }
  return choices;
}

/** `a.umd.min`, `a.umd`, `a`. */
function shorterNames(name: string, conditions: readonly string[]): string[] {
  const [, rest, word = ''] = /^(.+)\.([^.]+)$/.exec(name) ?? [];
  return [name, ...(rest && (isBuildWord(word) || conditions.includes(word)) ? shorterNames(rest, conditions) : [])];
}

/** Whether a folder in the path is the entry's name: `hooks/index.js` for `./hooks` is no build of the main entry. */
function hasOwnFolder({ project: { pkg } }: Layout, { origin, key, path: file }: Target): boolean {
  const isLibrary = Boolean(pkg.main ?? pkg.exports);
  const name = origin === 'bin' ? isLibrary && 'bin' : key.slice(2);
  return name !== false && !formatOfWords([name]) && file.split('/').slice(0, -1).includes(name);
}

/** The names, below the source folder and without an extension, that an output's path mirrors. The closest is first. */
export function mirroredNames(layout: Layout, target: Target): string[] {
  const names = belowBuildFolders(layout, target).flatMap((parts) =>
    shorterNames(parts.at(-1) ?? '', target.conditions).map((name) => [...parts.slice(0, -1), name].join('/')),
  );
  return hasOwnFolder(layout, target) ? names.filter((name) => name !== 'index') : names;
}
