import { readdirSync, realpathSync, type Dirent } from 'node:fs';
import path from 'node:path';
import { isFile, isWithin, statOf, toPosix } from '../../base/paths';
import { readText } from '../../base/read-text';
import { hasMark, looksGenerated } from '../../base/mark';
import type { SourceTree } from './types';

/** Told of each look at the disk, so that the cache and the watcher know what the plan depends on. */
export interface Recorder {
  exists(file: string): boolean;
  addFile(file: string): void;
  folders: Set<string>;
}

function list(folder: string): Dirent[] {
  try {
    return readdirSync(folder, { withFileTypes: true });
  } catch {
    return [];
  }
}

/** The files below a folder, `depth` levels deep. Each folder is recorded, a missing one too. */
function filesBelow(folder: string, depth: number, recorder?: Recorder, followed: readonly string[] = []): string[] {
  recorder?.folders.add(folder);
  return list(folder).flatMap((entry) => {
    const file = path.join(folder, entry.name);
    if (entry.name.startsWith('.') || entry.name === 'node_modules') return [];
    const kind = entry.isSymbolicLink() ? statOf(file) : entry;
    if (kind?.isFile()) return file;
    if (depth <= 1 || !kind?.isDirectory()) return [];
    if (!entry.isSymbolicLink()) return filesBelow(file, depth - 1, recorder, followed);
    const [target, trail] = [realpathSync(file), [...followed, realpathSync(folder)]];
    return trail.some((one) => isWithin(target, one)) ? [] : filesBelow(file, depth - 1, recorder, trail);
  });
}

function glob(root: string, pattern: string, recorder?: Recorder): string[] {
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- most projects have no glob
  const picomatch = require('picomatch') as typeof import('picomatch');
  // Only the part below the fixed folder is a pattern, so brackets in the project's own path mean nothing.
  const own = toPosix(pattern).startsWith(`${toPosix(root)}/`) ? pattern.slice(root.length + 1) : pattern;
  const slashed = path.sep === '/' ? own : own.replace(/\\(?![()[\]{}!?+@|])/g, '/');
  const { base, glob: rest } = picomatch.scan(slashed, { unescape: true });
  const folder = path.resolve(root, base);
  if (!rest) return (recorder?.exists(folder) ?? isFile(folder)) ? [folder] : [];
  const matches = picomatch(rest);
  const depth = rest.includes('**') ? Infinity : rest.split('/').length;
  return filesBelow(folder, depth, recorder)
    .filter((file) => matches(toPosix(path.relative(folder, file))))
    .sort();
}

export function diskTree(root: string, recorder?: Recorder): SourceTree {
  const exists = (file: string): boolean => recorder?.exists(file) ?? isFile(file);
  const globs = new Map<string, string[]>();
  return {
    isFile: exists,
    isHandWritten(file) {
      if (!isFile(file)) return false;
      const text = readText(file);
      // Only this answer is recorded: a file that the build itself writes must not count as a change.
      return !hasMark(text) && !looksGenerated(text) && exists(file);
    },
    read: (file) => readText(file),
    dependOn: (file) => recorder?.addFile(file),
    glob(pattern) {
      const files = globs.get(pattern) ?? glob(root, pattern, recorder);
      globs.set(pattern, files);
      return files;
    },
  };
}
