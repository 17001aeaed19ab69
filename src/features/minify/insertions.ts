import { decode, encode } from '@jridgewell/sourcemap-codec';
import type { Minified } from './types';

/** Text without line breaks, to go in before an offset. */
export type Insertion = [offset: number, text: string];

/** Minifies `code` with the insertions made, and gives a map that leads back to `code` itself. */
export async function withInsertions(
  code: string,
  insertions: readonly Insertion[],
  minify: (code: string) => Promise<Minified>,
): Promise<Minified> {
  let changed = '';
  let done = 0;
  let line = 0;
  const byLine = new Map<number, [column: number, length: number][]>();
  for (const [offset, text] of insertions.toSorted(([a], [b]) => a - b)) {
    const between = code.slice(done, offset);
    line += between.split('\n').length - 1;
    byLine.set(line, [...(byLine.get(line) ?? []), [offset - code.lastIndexOf('\n', offset - 1) - 1, text.length]]);
    changed += between + text;
    done = offset;
  }
  const result = await minify(changed + code.slice(done));
  if (!result.map || insertions.length === 0) return result;
  const lines = decode(result.map.mappings);
  for (const segment of lines.flat()) {
    if (segment.length === 1) continue;
    for (const [column, length] of byLine.get(segment[2]) ?? [])
      if (segment[3] > column) segment[3] = Math.max(column, segment[3] - length);
  }
  return { code: result.code, map: { ...result.map, mappings: encode(lines) } };
}
