import type { SourceMapInput } from '@jridgewell/trace-mapping';
import type { TransformPluginContext } from 'rollup';
import { relativeTo } from '../../../base/paths';

/** Turns an offset in `code` into `src/a.ts:3:14`, where `map` leads from `code` to the file `id`. */
export function placeThrough(root: string, id: string, code: string, map: unknown, offset: number): string {
  const file = relativeTo(root, id);
  const lines = code.slice(0, offset).split('\n');
  const position = { line: lines.length, column: lines.at(-1)?.length ?? 0 };
  if (!map) return `${file}:${position.line}:${position.column + 1}`;
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- only a build that warns needs it
  const tracing = require('@jridgewell/trace-mapping') as typeof import('@jridgewell/trace-mapping');
  const traced = new tracing.TraceMap(map as SourceMapInput);
  // A compiler need not map the first column of a statement that it has rewritten.
  const { line, column } =
    [tracing.GREATEST_LOWER_BOUND, tracing.LEAST_UPPER_BOUND]
      .map((bias) => tracing.originalPositionFor(traced, { ...position, bias: bias as 1 | -1 }))
      .find((found) => found.line !== null) ?? {};
  return line ? `${file}:${line}:${(column ?? 0) + 1}` : file;
}

/**
 * The `where` of a warning about an offset in a module's current code, as `src/a.ts:3:14` in the user's source.
 * Call it inside a `transform` hook, with the hook's `this` and `code`.
 */
export function sourcePlace(
  rollup: Pick<TransformPluginContext, 'getCombinedSourcemap'>,
  root: string,
  { id, code }: { id: string; code: string },
  offset: number,
): string {
  return placeThrough(root, id, code, rollup.getCombinedSourcemap(), offset);
}
