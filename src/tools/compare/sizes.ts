import { readFileSync } from 'node:fs';
import path from 'node:path';
import { gzipSync } from 'node:zlib';
import { groupBy } from '../../base/group-by';
import { isScript } from '../consumer/subpaths';
import { withoutHash, type Pair, type Release } from './release';
import type { SizeChange } from './types';

function sizeOf({ packed }: Release, files: readonly string[]): number {
  const gzipped = files.map((file) => gzipSync(readFileSync(path.join(packed.folder, file)), { level: 9 }));
  return gzipped.reduce((sum, { length }) => sum + length, 0);
}

/** Chunks go by their names without the hash, so that each meets its successor. */
function gzipSizes(release: Release): Map<string, number> {
  const { packed, imported } = release;
  const files = [...packed.files].filter((file) => isScript(file) || file.endsWith('.css'));
  const byName = groupBy(files, (file) => (imported.has(file) ? withoutHash(file) : file));
  return new Map([...byName].map(([name, some]) => [name, sizeOf(release, some)]));
}

/** The size of a file and of the chunks that it leads to. */
function loadedSize(release: Release, file: string): number {
  const { code } = release;
  const files = new Set([file]);
  for (const one of files) {
    const loaded = code.scan(one)?.imports.flatMap((found) => code.filesFor(one, found)) ?? [];
    for (const chunk of loaded) if (withoutHash(chunk) !== chunk) files.add(chunk);
  }
  return sizeOf(release, [...files]);
}

export function compareSizes({ earlier, current }: Pair): SizeChange[] {
  const [before, after] = [gzipSizes(earlier), gzipSizes(current)];
  const files = [...new Set([...before.keys(), ...after.keys()])].sort();
  return files.map((file) => {
    const change: SizeChange = { file, before: before.get(file), after: after.get(file) };
    if (!earlier.packed.files.has(file) || !current.packed.files.has(file)) return change;
    const withChunks = { before: loadedSize(earlier, file), after: loadedSize(current, file) };
    return withChunks.before === change.before && withChunks.after === change.after
      ? change
      : { ...change, withChunks };
  });
}
