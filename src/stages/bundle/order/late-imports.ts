import type { Node, Program } from 'estree';
import { spanOf } from '../../../base/ast';
import { linksOf } from '../../../base/module-links';
import type { Conflicts } from './conflicts';
import { runOrder, startsOf, type Graph } from './graph';

/** In CommonJS an import runs where it stands. In a bundle, `late` runs before the code above the import at `at`. */
export interface LateImport {
  at: number;
  late: string;
}

const LEADING_IMPORTS = /^(?:\s+|\/\/.*|\/\*[^]*?\*\/|(?:(?:import|export)\s[\w\s{},*$]*)?(['"])[^'"\n]*\1;)*/;
const MAY_IMPORT = /\b(import|from)\s*['"]/;
/** The module that runs a CommonJS one for those that import it. */
const IMPORT_PROXY = /^\0(.+)\?commonjs-es-import$/;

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

/** For each CommonJS module that a top-level statement requires: where the first such statement starts. */
function requiredAt(ast: Program, targets: readonly string[]): Map<string, number> {
  const { imports } = linksOf(ast, (_, at) => targets[at] ?? '');
  const starts = new Map<string, number>();
  for (const node of ast.body) {
    const statement = (node.type === 'ExportNamedDeclaration' && node.declaration) || node;
    const declared = statement.type === 'VariableDeclaration' ? statement.declarations[0]?.init : undefined;
    let value: Node | null | undefined = statement.type === 'ExpressionStatement' ? statement.expression : declared;
    while (value?.type === 'MemberExpression') value = value.object;
    const link =
      value?.type === 'CallExpression' && value.callee.type === 'Identifier' && imports.get(value.callee.name);
    if (link && link.name === '__require' && !starts.has(link.id)) starts.set(link.id, spanOf(node).start);
  }
  return starts;
}

/** The first import of a module that loads something whose order with the code above it matters. */
export function lateImportIn(graph: Graph, conflicts: Conflicts, importer: string): LateImport | undefined {
  const { code = '', imports = [] } = graph.modules.get(importer) ?? {};
  if (!MAY_IMPORT.test(code.replace(LEADING_IMPORTS, ''))) return undefined;
  const specifiers = new Set<unknown>();
  let above: Node | undefined;
  const ast = graph.parse(code);
  const required = requiredAt(ast, imports);
  for (const node of ast.body) {
    if (!('source' in node) || !node.source) {
      above = node;
      continue;
    }
    if (specifiers.has(node.source.value)) continue;
    const target = imports[specifiers.add(node.source.value).size - 1] ?? '';
    const brought = above ? broughtBy(graph, importer, target) : [];
    if (!above || brought.length === 0) continue;
    const { end } = spanOf(above);
    const ofAllAbove = conflicts.effectsBefore(importer, end);
    const late = brought.find((id) => {
      // A module that was required further up ran there, so only the code above that place changes its order with it.
      const start = required.get(IMPORT_PROXY.exec(id)?.[1] ?? '') ?? end;
      const { reads, writes } = start < end ? conflicts.effectsBefore(importer, start) : ofAllAbove;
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
