import type { Conflicts, Swap } from './conflicts';
import { earlyReads, type EarlyRead } from './early-reads';
import { ordersOf, runOrder, sourceOrder, stillToRun, type Graph } from './graph';
import { Names } from './scopes';

// Holds the chunks that the linker really made against the sources, whoever chose them.

export interface BuiltChunk {
  fileName: string;
  /** The module that it is the entry file of. */
  facadeModuleId: string | null;
  moduleIds: readonly string[];
  /** File names of chunks, and specifiers of packages. */
  imports: readonly string[];
}

export type Difference =
  | ({ kind: 'swap' } & Swap)
  /** `waiter` has a top-level await, and `held` would not have waited for it. */
  | { kind: 'await'; waiter: string; held: string }
  | ({ kind: 'early' } & EarlyRead)
  /** `importer` names `lazy` in an `import()`. `eager` is or comes with it, and now runs unasked. */
  | { kind: 'lazy'; importer: string; lazy: string; eager: string };

/**
 * An ES module's functions can be called before it has run. CommonJS has to run their file for that, and does so at the
 * call where the name comes through a separate module. This adds those files to the imports of their callers.
 */
export function withEarlyCalls(graph: Graph, chunks: readonly BuiltChunk[]): BuiltChunk[] {
  const reads = earlyReads(graph, new Names(graph), { hoists: false }).filter(({ name }) => name !== '*');
  const fileOf = (id: string): string | [] => chunks.find(({ moduleIds }) => moduleIds.includes(id))?.fileName ?? [];
  return chunks.map((chunk) => {
    const called = reads.filter(({ reader }) => chunk.moduleIds.includes(reader)).flatMap(({ owner }) => fileOf(owner));
    return { ...chunk, imports: [...chunk.imports, ...called] };
  });
}

export function orderDifferences(
  graph: Graph,
  conflicts: Conflicts,
  chunks: readonly BuiltChunk[],
  mayAwait: boolean,
): Difference[] {
  const byName = new Map(chunks.map((chunk) => [chunk.fileName, chunk]));
  const holders = new Map(chunks.flatMap((chunk) => chunk.moduleIds.map((id) => [id, chunk] as const)));
  const builtOrder = ({ fileName }: BuiltChunk): string[] =>
    runOrder([fileName], (name) => byName.get(name)?.imports ?? []).flatMap(
      (name) => byName.get(name)?.moduleIds ?? name,
    );
  const isBundled = (id: string): boolean => graph.modules.get(id)?.code !== undefined;
  const awaits = (id: string): boolean => mayAwait && conflicts.awaitIn(id) !== undefined;
  const writes = (id: string): boolean => conflicts.effectsOf(id).writes.size > 0;

  function heldUp(waiter: string, built: readonly string[]): Difference[] {
    const written = [...conflicts.effectsOf(waiter).writes.keys()];
    const shows = (id: string): boolean =>
      writes(id) || awaits(id) || written.some((state) => conflicts.effectsOf(id).reads.has(state));
    const waits = (id: string): boolean => builtOrder(holders.get(id) as BuiltChunk).includes(waiter);
    const held = built
      .slice(built.indexOf(waiter) + 1)
      .find((id) => isBundled(id) && shows(id) && !sourceOrder(graph, id).includes(waiter) && waits(id));
    return held === undefined ? [] : [{ kind: 'await', waiter, held }];
  }

  function unasked(source: ReadonlySet<string>, built: readonly string[]): Difference[] {
    const extra = new Set(built.filter((id) => !source.has(id) && graph.modules.has(id)));
    const readsOwnState = (id: string): boolean => [...conflicts.effectsOf(id).reads].some((state) => isWritten(state));
    const isWritten = (state: string): boolean =>
      graph.modules.has(state) && built.some((id) => conflicts.effectsOf(id).writes.has(state));
    return (extra.size > 0 ? built : []).flatMap((importer) =>
      (graph.modules.get(importer)?.lazyImports ?? []).flatMap((lazy): Difference[] => {
        const eager = sourceOrder(graph, lazy).find((id) => extra.has(id) && (writes(id) || readsOwnState(id)));
        return extra.has(lazy) && eager !== undefined ? [{ kind: 'lazy', importer, lazy, eager }] : [];
      }),
    );
  }

  const ofChunks = [...stillToRun(graph, ordersOf(graph))].flatMap(([start, source]): Difference[] => {
    const isEntry = graph.entries.includes(start);
    const chunk = chunks.find(({ facadeModuleId }) => facadeModuleId === start) ?? holders.get(start);
    if (!chunk) return [];
    const toRun = new Set(source);
    const built = builtOrder(chunk).filter((id) => isEntry || toRun.has(id));
    const swap = conflicts.firstSwap(source, built);
    return [
      ...(swap ? [{ kind: 'swap' as const, ...swap }] : []),
      ...built.filter(awaits).flatMap((waiter) => heldUp(waiter, built)),
      ...(isEntry ? unasked(toRun, built) : []),
    ];
  });
  // A namespace is there from the start of its chunk. Where each module is a file, that file is its namespace.
  const isPreserved = chunks.every(({ moduleIds, facadeModuleId }) => moduleIds.every((id) => id === facadeModuleId));
  const hasNamespace = ({ reader, owner }: EarlyRead): boolean =>
    isPreserved || Boolean(graph.separate?.has(owner)) || holders.get(reader) === holders.get(owner);
  const early = conflicts.earlyReads().filter((read) => read.name !== '*' || !hasNamespace(read));
  return [...ofChunks, ...early.map((read) => ({ kind: 'early' as const, ...read }))];
}
