import { LEAST_UPPER_BOUND, TraceMap, originalPositionFor, type SourceMapInput } from '@jridgewell/trace-mapping';

/** Lines count from 1 and columns from 0, as in Babel and in source maps. */
export interface Position {
  line: number;
  column: number;
}

/** Leads from compiled code back to the text as written. Without a map, the two are the same. */
export function tracer(map: object | string | undefined): (position: Position) => Position {
  if (!map) return (position) => position;
  const trace = new TraceMap(map as SourceMapInput);
  return ({ line, column }) => {
    const before = originalPositionFor(trace, { line, column });
    const found = before.line === null ? originalPositionFor(trace, { line, column, bias: LEAST_UPPER_BOUND }) : before;
    return found.line === null ? { line, column } : found;
  };
}

/** A place as editors and terminals link it. */
export function placeOf(file: string, { line, column }: Position): string {
  return `${file}:${line}:${column + 1}`;
}
