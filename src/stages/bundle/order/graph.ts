import type { Program } from 'estree';

/** A linked module, or a package that stays outside. */
export interface GraphModule {
  id: string;
  /** Undefined for a package. */
  code?: string;
  /** What its import statements lead to: one for each specifier, in order. */
  imports: readonly string[];
  /** What its `import()` calls lead to. */
  lazyImports: readonly string[];
  /** Whether tree-shaking left anything of it. */
  isKept: boolean;
  /** False if it is known to have no top-level `await`, which spares parsing it. */
  mayAwait?: boolean;
}

/** A job's modules, in terms that no linker is needed for. */
export interface Graph {
  modules: ReadonlyMap<string, GraphModule>;
  /** The modules that consumers load. */
  entries: readonly string[];
  /** The modules that are files of their own, which the linker does not look into. */
  separate?: ReadonlySet<string>;
  parse(code: string): Program;
}

/** The order in which a module system runs things: each after what it imports, and once. */
export function runOrder<T>(starts: readonly T[], importsOf: (one: T) => Iterable<T>, seen = new Set<T>()): T[] {
  const order: T[] = [];
  // A stack of its own, as a chain of imports can be deeper than the call stack.
  const stack: [T | undefined, Iterator<T>][] = [[undefined, starts[Symbol.iterator]()]];
  for (let top = stack.at(-1); top; top = stack.at(-1)) {
    const next = top[1].next();
    if (next.done) {
      stack.pop();
      if (top[0] !== undefined) order.push(top[0]);
    } else if (!seen.has(next.value)) {
      seen.add(next.value);
      stack.push([next.value, importsOf(next.value)[Symbol.iterator]()]);
    }
  }
  return order;
}

/** What runs, in order, when the sources are loaded from `start` with nothing bundled. */
export function sourceOrder({ modules }: Graph, start: string): string[] {
  return runOrder([start], (id) => modules.get(id)?.imports ?? []);
}

/** Where loading can start: at each entry, and at each module that an `import()` names. */
export function startsOf({ modules, entries }: Graph): string[] {
  const lazy = [...modules.values()].flatMap(({ isKept, lazyImports }) => (isKept ? lazyImports : []));
  const isBundled = (id: string): boolean => modules.get(id)?.code !== undefined && Boolean(modules.get(id)?.isKept);
  return [...new Set([...entries, ...lazy.filter(isBundled).sort()])];
}

/** What the sources run, in order, from each place where loading can start. */
export type Orders = ReadonlyMap<string, readonly string[]>;

/** For each lazy module, what is sure to have run before an `import()` of it. */
function loadedBefore(graph: Graph, orders: Orders): Map<string, Set<string>> {
  const loaded = new Map(graph.entries.map((entry) => [entry, new Set<string>()]));
  for (let isSettled = false; !isSettled;) {
    isSettled = true;
    for (const [start, order] of orders) {
      if (!loaded.has(start)) continue;
      const present = new Set([...(loaded.get(start) ?? []), ...order]);
      for (const lazy of order.flatMap((id) => graph.modules.get(id)?.lazyImports ?? [])) {
        const known = loaded.get(lazy);
        const common = new Set([...(known ?? present)].filter((id) => present.has(id)));
        isSettled &&= common.size === known?.size;
        loaded.set(lazy, common);
      }
    }
  }
  return loaded;
}

export function ordersOf(graph: Graph): Orders {
  return new Map(startsOf(graph).map((start) => [start, sourceOrder(graph, start)]));
}

/** The same, less what is sure to have run before each start. */
export function stillToRun(graph: Graph, orders: Orders): Orders {
  if (orders.size === graph.entries.length) return orders;
  const loaded = loadedBefore(graph, orders);
  return new Map([...orders].map(([start, order]) => [start, order.filter((id) => !loaded.get(start)?.has(id))]));
}

export function hasCycle({ modules }: Graph): boolean {
  const importsOf = (id: string): readonly string[] => modules.get(id)?.imports ?? [];
  const places = new Map(runOrder([...modules.keys()], importsOf).map((id, at) => [id, at]));
  return [...places].some(([id, at]) => importsOf(id).some((one) => (places.get(one) ?? 0) >= at));
}
