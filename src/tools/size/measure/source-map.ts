import path from 'node:path';
import { AnyMap, decodedMappings, originalPositionFor, type TraceMap } from '@jridgewell/trace-mapping';
import { isFile, relativeTo } from '../../../base/paths';
import { readText } from '../../../base/read-text';
import type { Share } from './types';

/** The name for bytes that the bundler wrote. */
export const UNMAPPED = '(export lists, glue)';

/** The map of a built file, with absolute sources. Undefined if it has none that can be read. */
export function readMap(file: string, code: string): TraceMap | undefined {
  const inline = /[#@] sourceMappingURL=data:[^,]*;base64,([\w+/=]+)[\s*/]*$/.exec(code)?.[1];
  if (!inline && !isFile(`${file}.map`)) return undefined;
  try {
    const map = new AnyMap(inline ? Buffer.from(inline, 'base64').toString() : readText(`${file}.map`));
    map.resolvedSources = map.sources.map((source) =>
      path.resolve(path.dirname(file), map.sourceRoot ?? '', source ?? ''),
    );
    return map;
  } catch {
    return undefined;
  }
}

/** Lines count from 1, and columns from 0. */
export interface Position {
  source: string;
  line: number;
  column: number;
}

export function traceBack(map: TraceMap | undefined, { line, column }: Omit<Position, 'source'>): Position | undefined {
  // A statement's first token may have no mapping of its own.
  const [found] = ([1, -1] as const).flatMap((bias) => {
    const position = map && originalPositionFor(map, { line, column, bias });
    return position?.source ? [{ ...position, source: position.source }] : [];
  });
  return found;
}

/** A source as the user knows it. A package's file looks the same under every package manager. */
export function sourceLabel(root: string, file: string): string {
  const label = relativeTo(root, file.replace(/^\0/, '').replace(/\?.*/, ''));
  return label.replace(/^.*(?=node_modules\/)/, '');
}

/** Divides a file's bytes among its sources. `origin` follows a position back to the source that is to be named. */
export function sharesOf(code: string, map: TraceMap, origin: (position: Position) => string): Share[] {
  const bytes = new Map<string, number>();
  const lines = code.split('\n');
  for (const [line, segments] of decodedMappings(map).entries()) {
    for (const [at, segment] of segments.entries()) {
      if (segment.length === 1) continue;
      const source = origin({
        source: map.resolvedSources[segment[1]] ?? '',
        line: segment[2] + 1,
        column: segment[3],
      });
      const text = lines[line]?.slice(segment[0], segments[at + 1]?.[0]) ?? '';
      bytes.set(source, (bytes.get(source) ?? 0) + Buffer.byteLength(text));
    }
  }
  const rest = Buffer.byteLength(code) - [...bytes.values()].reduce((sum, one) => sum + one, 0);
  return [...bytes, [UNMAPPED, rest] as const]
    .filter(([, size]) => size > 0)
    .map(([source, size]) => ({ source, bytes: size }));
}
