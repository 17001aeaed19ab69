import type { Node } from 'estree';
import { spanOf } from '../../../base/ast';
import type { Conflicts } from './conflicts';
import { runOrder, type Graph } from './graph';

/** In CommonJS an import runs where it stands. In a bundle, `late` runs before the code above the import at `at`. */
export interface LateImport {
  at: number;
  late: string;
}

const LEADING_IMPORTS = /^(?:\s+|\/\/.*|\/\*[^]*?\*\/|(?:(?:import|export)\s[\w\s{},*$]*)?(['"])[^'"\n]*\1;)*/;
const MAY_IMPORT = /\b(import|from)\s*['"]/;

/** The first import of a module that loads something whose order with the code above it matters. */
export function lateImportIn(graph: Graph, conflicts: Conflicts, importer: string): LateImport | undefined {
  const { code = '', imports = [] } = graph.modules.get(importer) ?? {};
  if (!MAY_IMPORT.test(code.replace(LEADING_IMPORTS, ''))) return undefined;
  const specifiers = new Set<unknown>();
  const loaded = new Set([importer]);
  let above: Node | undefined;
  for (const node of graph.parse(code).body) {
    if (!('source' in node) || !node.source) {
      above = node;
      continue;
    }
    const target = imports[[...specifiers.add(node.source.value)].indexOf(node.source.value)] ?? '';
    const brought = runOrder([target], (id) => graph.modules.get(id)?.imports ?? [], loaded);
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
