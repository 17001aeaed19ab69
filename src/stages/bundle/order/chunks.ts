import { groupBy } from '../../../base/group-by';
import { ChunkModel, writingOrder, type Chunk } from './chunk-model';
import type { Conflicts, Swap } from './conflicts';
import { ordersOf, sourceOrder, stillToRun, type Graph, type Orders } from './graph';

// A linker puts the modules that the same entries load into one chunk. A chunk runs all at once, after everything that
// it imports, so some modules move. Where no such move matters, the linker's chunks stay.
//
// Otherwise chunks are cut until a trial run from every start shows that nothing that matters has moved. At worst, each
// module ends up with a chunk of its own, as in the sources. Cuts that turn out to be needless are then undone.

/** Groups modules by the starts that need them. Each of those that stand `apart` is a group alone. */
function byStarts(ids: readonly string[], needs: Iterable<readonly string[]>, apart: ReadonlySet<string>): Chunk[] {
  const marks = new Map<string, string>();
  for (const [at, order] of [...needs].entries()) for (const id of order) marks.set(id, `${marks.get(id) ?? ''} ${at}`);
  const needed = ids.filter((id) => marks.has(id));
  return [...groupBy(needed, (id) => (apart.has(id) ? id : (marks.get(id) ?? ''))).values()];
}

/** Cuts a chunk in two, before the module at this index. */
type Cut = [chunk: Chunk, at: number];

/** The cut that is most likely to undo a swap. Undefined where no chunk that has a part in it can be cut. */
function cutFor({ early, late }: Swap, model: ChunkModel, start: string): Cut | undefined {
  const [first, second] = [model.chunkOf(early), model.chunkOf(late)];
  const [earlyAt, lateAt] = [first.indexOf(early), second.indexOf(late)];
  if (first === second) return [first, earlyAt];
  const imports = (chunk: Chunk): boolean => model.chunksRun(chunk[0] ?? '').includes(second);
  if (first.length > 1 && imports(first)) return [first, Math.min(earlyAt + 1, first.length - 1)];
  if (second.length > 1) return [second, Math.max(lateAt, 1)];
  const importer = model.chunksRun(start).find((chunk) => chunk.length > 1 && imports(chunk));
  const suspect = importer ?? (first.length > 1 ? first : undefined);
  return suspect && [suspect, suspect.length >> 1];
}

/** Runs chunks on trial. */
class Trials {
  constructor(
    private readonly graph: Graph,
    private readonly conflicts: Conflicts,
  ) {}

  /** A cut that these chunks need, `true` for a fault that no cut mends, or undefined if they run as the sources do. */
  faultOf(chunks: readonly Chunk[], orders: Orders): Cut | true | undefined {
    const model = new ChunkModel(this.graph, chunks);
    const entries = new Set(this.graph.entries);
    let isWrong = false;
    for (const [start, source] of orders) {
      const own = model.chunkOf(start);
      const isEntry = entries.has(start);
      // Of two entries in a chunk, one would export the names of both.
      const twin = isEntry ? own.findIndex((id) => id !== start && entries.has(id)) : -1;
      if (twin >= 0) return [own, Math.max(twin, own.indexOf(start))];
      // An entry whose chunk exports more than it does gets a second file in front, which enters a cycle elsewhere.
      if (own.length > 1 && isEntry && model.isInCycle(own)) return [own, Math.max(own.indexOf(start), 1)];
      const swap = this.conflicts.firstSwap(source, model.chunksRun(start).flat());
      const cut = swap && cutFor(swap, model, start);
      if (cut) return cut;
      isWrong ||= swap !== undefined;
    }
    return isWrong || undefined;
  }

  cutUntilRight(groups: readonly Chunk[], orders: Orders): Chunk[] {
    const chunks = [...groups];
    for (let fault = this.faultOf(chunks, orders); Array.isArray(fault); fault = this.faultOf(chunks, orders)) {
      const [chunk, at] = fault;
      chunks.splice(chunks.indexOf(chunk), 1, chunk.slice(0, at), chunk.slice(at));
    }
    return chunks;
  }

  /** Joins the neighbouring pieces of each group again, wherever every start that runs right still does. */
  rejoin(pieces: readonly Chunk[], groups: readonly Chunk[], orders: Orders): Chunk[] {
    const right = [...orders].filter((order) => !this.faultOf(pieces, new Map([order])));
    const firsts = new Set(groups.map(([first]) => first));
    let chunks = [...pieces];
    for (let at = chunks.length - 1; at > 0; at--) {
      const [before = [], chunk = []] = chunks.slice(at - 1, at + 1);
      if (firsts.has(chunk[0])) continue;
      const joined = chunks.toSpliced(at - 1, 2, [...before, ...chunk]);
      const concerned = right.filter(([, order]) => order.includes(chunk[0] ?? ''));
      if (!this.faultOf(joined, new Map(concerned))) chunks = joined;
    }
    return chunks;
  }
}

/**
 * Chunks that keep the order of the sources' effects, or undefined if the linker's own will.
 * Each module in `apart` gets a chunk to itself, and is an entry to the linker.
 */
export function orderedChunks(graph: Graph, conflicts: Conflicts, apart: ReadonlySet<string>): Chunk[] | undefined {
  const orders = ordersOf(graph);
  const awaits = (id: string): boolean => conflicts.awaitIn(id) !== undefined;
  const ids = writingOrder(graph, [...new Set([...graph.entries, ...apart])], awaits).filter((id) => {
    const { code, isKept } = graph.modules.get(id) ?? {};
    return code !== undefined && (isKept || orders.has(id) || apart.has(id));
  });
  const ofApart = [...apart].map((id) => sourceOrder(graph, id));
  const trials = new Trials(graph, conflicts);

  // The linker leaves a module with the entry if it has always run by the time that a lazy one needs it.
  const isLazy = orders.size > graph.entries.length;
  const needs = isLazy && !ids.some(awaits) ? stillToRun(graph, orders) : orders;
  // The linker does not see what leads to a separate module, so its own chunks would not be these.
  const isForeseen = !graph.separate?.size;
  if (isForeseen && !trials.faultOf(byStarts(ids, [...needs.values(), ...ofApart], apart), needs)) return undefined;

  const groups = byStarts(ids, [...orders.values(), ...ofApart], apart);
  return trials.rejoin(trials.cutUntilRight(groups, orders), groups, orders);
}
