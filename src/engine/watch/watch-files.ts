import path from 'node:path';
import { isWithin, relativeTo, statOf, toPosix } from '../../base/paths';

/** The `watchFiles` option, ready for use. */
export interface WatchFiles {
  /** The files and folders in which matches can be. They need not exist. */
  bases: string[];
  matches(file: string): boolean;
}

export const NO_WATCH_FILES: WatchFiles = { bases: [], matches: () => false };

export async function readWatchFiles(root: string, patterns: readonly string[]): Promise<WatchFiles> {
  if (patterns.length === 0) return NO_WATCH_FILES;
  const { default: picomatch } = await import('picomatch');
  const parsed = patterns.map((given) => {
    const negated = given.startsWith('!');
    const pattern = toPosix(negated ? given.slice(1) : given);
    // A path that exists is no glob, whatever brackets it holds.
    const { base, glob } = statOf(path.resolve(root, pattern)) ? { base: pattern, glob: '' } : picomatch.scan(pattern);
    const folder = path.resolve(root, base);
    const fits = glob ? picomatch(glob, { dot: true }) : () => true;
    return { negated, folder, test: (file: string) => isWithin(folder, file) && fits(relativeTo(folder, file)) };
  });
  return {
    bases: parsed.filter(({ negated }) => !negated).map(({ folder }) => folder),
    matches: (file) => parsed.findLast(({ test }) => test(file))?.negated === false,
  };
}
