import type { Node } from 'estree';
import { spanOf } from '../../../base/ast';
import type { Conflicts } from './conflicts';
import { runOrder, startsOf, type Graph } from './graph';

/** In CommonJS an import runs where it stands. In a bundle, `late` runs before the code above the import at `at`. */
export interface LateImport {
  at: number;
  late: string;
}

const LEADING_IMPORTS = /^(?:\s+|\/\/.*|\/\*[^]*?\*\/|(?:(?:import|export)\s[\w\s{},*$]*)?(['"])[^'"\n]*\1;)*/;
const MAY_IMPORT = /\b(import|from)\s*['"]/;

const loaders = new WeakMap<Graph, Map<string, string>[]>();

/** For each place where loading can start: the importer that is the first to load each module. */
function firstLoaders(graph: Graph): Map<string, string>[] {
  const from = (start: string): Map<string, string> => {
    const [loadedBy, seen] = [new Map<string, string>(), new Set<string>()];
    function* importsOf(id: string): Iterable<string> {
      for (const target of graph.modules.get(id)?.imports ?? []) {
        if (!seen.has(target)) loadedBy.set(target, id);
        yield target;
      }
    }
    runOrder([start], importsOf, seen);
    return loadedBy;
  };
  if (!loaders.has(graph)) loaders.set(graph, startsOf(graph).map(from));
  return loaders.get(graph) ?? [];
}

/** What one import may be the first to run. */
function broughtBy(graph: Graph, importer: string, target: string): string[] {
  return firstLoaders(graph).flatMap((loadedBy) => {
    const firstIn = (id: string): string[] =>
      graph.modules.get(id)?.imports.filter((one) => loadedBy.get(one) === id) ?? [];
    return loadedBy.get(target) === importer ? runOrder([target], firstIn) : [];
  });
}

/** The first import of a module that loads something whose order with the code above it matters. */
export function lateImportIn(graph: Graph, conflicts: Conflicts, importer: string): LateImport | undefined {
  const { code = '', imports = [] } = graph.modules.get(importer) ?? {};
  if (!MAY_IMPORT.test(code.replace(LEADING_IMPORTS, ''))) return undefined;
  const specifiers = new Set<unknown>();
  let above: Node | undefined;
  for (const node of graph.parse(code).body) {
    if (!('source' in node) || !node.source) {
      above = node;
      continue;
    }
    if (specifiers.has(node.source.value)) continue;
    const target = imports[specifiers.add(node.source.value).size - 1] ?? '';
    const brought = above ? broughtBy(graph, importer, target) : [];
    if (!above || brought.length === 0) continue;
    const { reads, writes } = conflicts.effectsBefore(importer, spanOf(above).end);
    const late = brought.find((id) => {
      const other = conflicts.effectsOf(id);
      const isUsed = (state: string): boolean => reads.has(state) || writes.has(state);
      return (
        [...other.writes.keys()].some(isUsed) || [...other.reads].some((one) => one === importer || writes.has(one))
      );
    });
    if (late !== undefined) return { at: spanOf(node).start, late };
  }
  return undefined;
}
