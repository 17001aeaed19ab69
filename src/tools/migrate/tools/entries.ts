import path from 'node:path';
import { globSync, isDynamicPattern } from 'tinyglobby';
import { isFile, isFolder, relativeTo } from '../../../base/paths';

/** The files that paths and globs name, relative to the package. A script may make one just before it builds. */
export function expandEntries(root: string, written: readonly unknown[]): string[] {
  const files = written.map(String).flatMap((one) => {
    const file = path.resolve(root, one);
    if (isFolder(file)) return [path.join(file, 'index.js')].filter(isFile);
    const isNamed = isFile(file) || (!isDynamicPattern(one) && /\.[cm]?[jt]sx?$/.test(one));
    return isNamed ? [file] : globSync(one, { cwd: root, absolute: true }).sort();
  });
  return [...new Set(files.map((file) => relativeTo(root, file)))];
}

/** The first source with one of the stems, such as `src/index`. */
export function firstSource(root: string, ...stems: string[]): string[] {
  const names = stems.flatMap((stem) => ['ts', 'tsx', 'js', 'jsx', 'mjs'].map((extension) => `${stem}.${extension}`));
  return names.filter((name) => isFile(path.join(root, name))).slice(0, 1);
}
