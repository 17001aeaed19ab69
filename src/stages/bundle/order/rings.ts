import { groupBy } from '../../../base/group-by';
import type { Link } from '../../../base/module-links';
import { hasCycle, runOrder, sourceOrder, type Graph } from './graph';
import { Names } from './scopes';

/** Code without this passes no name on by a list. */
const MAY_PASS_ON = /\bexport\s*\{\s*[^\s}]/;

/** The modules that list an import on its way, and the variable at its end. */
function wayOf(names: Names, start: Link): { passers: string[]; owner: string; end: string } {
  const way = { passers: [] as string[], owner: '', end: '' };
  const queue = new Map([[`${start.id}\n${start.name}`, start]]);
  for (const { id, name } of queue.values()) {
    const module = names.module(id);
    const target = name === '*' ? name : module?.exports.get(name);
    const link = typeof target === 'string' ? module?.imports.get(target) : target;
    if (link) way.passers.push(id);
    else if (module && target) Object.assign(way, { owner: id, end: `${id}\n${String(target)}` });
    const further = link ? [link] : target ? [] : (module?.stars ?? []).map((star) => ({ id: star, name }));
    for (const next of further) queue.set(`${next.id}\n${next.name}`, next);
  }
  return way;
}

/**
 * The modules that import a variable by way of each other, or of themselves, in one cycle with the module that declares
 * it. Rollup follows such a ring for ever when it makes chunks.
 */
export function inRings(graph: Graph): string[] {
  if (!hasCycle(graph)) return [];
  const names = new Names(graph);
  const edges = [...graph.modules.values()].flatMap(({ id, code = '' }) => {
    const imports = MAY_PASS_ON.test(code) && code.includes('import') ? names.module(id)?.imports.values() : undefined;
    return [...(imports ?? [])].flatMap((link) => {
      const { passers, owner, end } = wayOf(names, link);
      return end ? passers.map((to) => ({ from: id, to, owner, end })) : [];
    });
  });
  return [...groupBy(edges, ({ end }) => end).values()].flatMap((ofVariable) => {
    const next = (id: string): string[] => ofVariable.flatMap(({ from, to }) => (from === id ? to : []));
    return ofVariable
      .filter(
        ({ from, owner }) => runOrder(next(from), next).includes(from) && sourceOrder(graph, owner).includes(from),
      )
      .map(({ from }) => from);
  });
}
