import { groupBy } from '../../../base/group-by';
import { linksOf } from '../../../base/module-links';
import type { Swap } from './conflicts';
import { ordersOf, runOrder, type Graph } from './graph';

// Which modules to keep separate, where no choice of chunks runs them as the sources do.

/**
 * Two answers, of which the first costs fewer files: the cycles that lead to the swapped modules, and every module that
 * does. The second leaves no import on the way to them that the sources do not have.
 */
export function entangledBy(graph: Graph, swaps: readonly Swap[]): [cycles: string[], all: string[]] {
  const loaded = [...new Set([...ordersOf(graph).values()].flat())];
  const importsOf = (id: string): readonly string[] => graph.modules.get(id)?.imports ?? [];
  const edges = loaded.flatMap((from) => importsOf(from).map((to) => ({ from, to })));
  const byTarget = groupBy(edges, ({ to }) => to);
  const importersOf = (id: string): string[] => byTarget.get(id)?.map(({ from }) => from) ?? [];
  const leading = new Set(
    runOrder(
      swaps.flatMap(({ early, late }) => [early, late]),
      importersOf,
    ),
  );
  // Kosaraju's way: from the module that runs last, all that lead to it and are in no earlier group are its cycle.
  const seen = new Set<string>();
  const groups = runOrder(loaded, importsOf)
    .reverse()
    .map((id) => runOrder([id], importersOf, seen));
  return [groups.filter((group) => group.length > 1 && leading.has(group[0] ?? '')).flat(), [...leading]];
}

/** A module, and all that its `export *` statements lead to, however far. */
export function starredFrom(graph: Graph, id: string): string[] {
  return runOrder([id], (one) => {
    const { code, imports = [] } = graph.modules.get(one) ?? {};
    return code === undefined ? [] : linksOf(graph.parse(code), (_, at) => imports[at] ?? '').stars;
  });
}

/** The packages whose names a module passes on by `export *`. */
export function starredPackages(graph: Graph, id: string): string[] {
  return starredFrom(graph, id).filter((one) => graph.modules.get(one)?.code === undefined);
}
