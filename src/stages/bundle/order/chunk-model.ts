import { runOrder, type Graph } from './graph';

// How Rollup runs the modules that it has put into chunks. The check of the finished chunks does not rest on this.

/** Modules that share a file, in the order in which it holds them. */
export type Chunk = readonly string[];

/** Rollup writes the modules of every chunk in one order: that of loading all entries, by name, then all that is lazy. */
export function writingOrder(graph: Graph, entries: readonly string[], awaits: (id: string) => boolean): string[] {
  const lazyOf = (id: string): readonly string[] => graph.modules.get(id)?.lazyImports ?? [];
  const importsOf = (id: string): string[] => [
    ...(graph.modules.get(id)?.imports ?? []).filter((one) => !graph.separate?.has(one)),
    ...(lazyOf(id).length > 0 && awaits(id) ? lazyOf(id) : []),
  ];
  const seen = new Set<string>();
  const order = runOrder(entries.toSorted(), importsOf, seen);
  for (let at = 0; at < order.length; at++) order.push(...runOrder(lazyOf(order[at] ?? ''), importsOf, seen));
  return order;
}

/** A way to divide a graph into chunks. A package counts as a chunk of its own. */
export class ChunkModel {
  readonly #chunkOf = new Map<string, Chunk>();
  readonly #imports = new Map<Chunk, Chunk[]>();

  constructor(
    private readonly graph: Graph,
    chunks: readonly Chunk[],
  ) {
    for (const chunk of chunks) for (const id of chunk) this.#chunkOf.set(id, chunk);
    for (const { id, code } of graph.modules.values()) if (code === undefined) this.#chunkOf.set(id, [id]);
  }

  chunkOf(id: string): Chunk {
    return this.#chunkOf.get(id) ?? [];
  }

  /** The chunks that run when the one that holds `start` is loaded, in order. */
  chunksRun(start: string): Chunk[] {
    return runOrder([this.chunkOf(start)], (chunk) => this.importsOf(chunk));
  }

  /** Whether a chunk imports itself by way of others. */
  isInCycle(chunk: Chunk): boolean {
    return runOrder(this.importsOf(chunk), (one) => this.importsOf(one)).includes(chunk);
  }

  /** Rollup collects them from the last module backwards, and looks through modules of which nothing is left. */
  importsOf(chunk: Chunk): Chunk[] {
    const known = this.#imports.get(chunk);
    if (known) return known;
    const isInside = (id: string): boolean => (this.#chunkOf.get(id) ?? chunk) === chunk;
    const next = (id: string): readonly string[] => (isInside(id) ? (this.graph.modules.get(id)?.imports ?? []) : []);
    const seen = new Set<string>();
    const blocks = chunk.toReversed().map((last) => {
      const outside = runOrder([last], next, seen).filter((id) => !isInside(id));
      for (const id of outside) seen.delete(id);
      return outside;
    });
    const imports = [...new Set(blocks.reverse().flatMap((ids) => ids.map((id) => this.chunkOf(id))))];
    this.#imports.set(chunk, imports);
    return imports;
  }
}
