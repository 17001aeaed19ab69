import { readFileSync } from 'node:fs';
import path from 'node:path';
import { gzipSync } from 'node:zlib';
import { groupBy } from '../../base/group-by';
import { isScript } from '../consumer/subpaths';
import { withoutHash, type Pair, type Release } from './release';
import type { SizeChange } from './types';

/** Chunks go by their names without the hash, so that each meets its successor. */
function gzipSizes({ packed, imported }: Release): Map<string, number> {
  const files = [...packed.files].filter((file) => isScript(file) || file.endsWith('.css'));
  const sizeOf = (file: string): number => gzipSync(readFileSync(path.join(packed.folder, file)), { level: 9 }).length;
  const byName = groupBy(files, (file) => (imported.has(file) ? withoutHash(file) : file));
  return new Map([...byName].map(([name, some]) => [name, some.reduce((sum, file) => sum + sizeOf(file), 0)]));
}

export function compareSizes({ earlier, current }: Pair): SizeChange[] {
  const [before, after] = [gzipSizes(earlier), gzipSizes(current)];
  const files = [...new Set([...before.keys(), ...after.keys()])].sort();
  return files.map((file) => ({ file, before: before.get(file), after: after.get(file) }));
}
