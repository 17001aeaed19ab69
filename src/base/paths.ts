import { lstatSync, readdirSync, statSync, type Dirent, type Stats } from 'node:fs';
import path from 'node:path';

export function toPosix(file: string): string {
  return path.sep === '/' ? file : file.replaceAll(path.sep, '/');
}

/** What follows the folder in a path is plain names, with one separator between each two. */
const PLAIN_NAMES = path.sep === '/' ? /^(\/[^./][^/]*)+$/ : /^(\\[^./\\][^/\\]*)+$/;

/** As `path.relative`, which is slow for something that a large build asks tens of thousands of times. */
function relative(from: string, to: string): string {
  const isBelow = to.startsWith(from) && path.isAbsolute(from) && PLAIN_NAMES.test(to.slice(from.length));
  return isBelow ? to.slice(from.length + 1) : path.relative(from, to);
}

/** `file` as messages and package.json spell it: relative to `root`, with forward slashes. */
export function relativeTo(root: string, file: string): string {
  return toPosix(relative(root, file)) || '.';
}

/** The specifier by which the file `from` imports the file `to`. */
export function specifierFor(from: string, to: string): string {
  const way = relativeTo(path.dirname(from), to);
  return way.startsWith('../') ? way : `./${way}`;
}

/** Whether `file` is `folder` or lies below it. */
export function isWithin(folder: string, file: string): boolean {
  const way = relative(folder, file);
  return way !== '..' && !way.startsWith(`..${path.sep}`) && !path.isAbsolute(way);
}

/** `folder` and each folder above it, nearest first. */
export function ancestors(folder: string): string[] {
  const parent = path.dirname(folder);
  return parent === folder ? [folder] : [folder, ...ancestors(parent)];
}

/** Undefined for any path that cannot be reached, also one that runs through a file. */
export function statOf(file: string): Stats | undefined {
  try {
    return statSync(file, { throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}

export function isFile(file: string): boolean {
  return statOf(file)?.isFile() ?? false;
}

export function isFolder(file: string): boolean {
  return statOf(file)?.isDirectory() ?? false;
}

/** As `statOf`, but of a link itself. */
export function lstatOf(file: string): Stats | undefined {
  try {
    return lstatSync(file, { throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}

/** What a folder holds. One that is missing or may not be read holds nothing. */
export function entriesOf(folder: string): Dirent[] {
  try {
    return readdirSync(folder, { withFileTypes: true });
  } catch {
    return [];
  }
}
