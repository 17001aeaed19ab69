import path from 'node:path';
import type { Node, Program } from 'estree';
import type MagicString from 'magic-string';
import { spanOf } from '../../../base/ast';
import { hasCycle, sourceOrder, startsOf, type Graph } from '../order/graph';
import { declaredBy, requiredBy, type ChunkFacts } from './chunk-body';

// Rollup requires every package at the top of a file, so a module that has to run before one needs a chunk of its own.
// But CommonJS can require a package further down, which keeps the order in one file. Only loose jobs do that: a
// consumer's bundler may hoist each `require` again, to where the older tools always had it.

/** Whether one file can keep the order, with each package required where the sources load it. */
export function canRequireLate(graph: Graph): boolean {
  // The linker's `require` of a package must be the only one, and must name it as the graph does.
  const isPlain = [...graph.modules.values()].every(({ id, code }) =>
    code === undefined ? !path.isAbsolute(id) && !id.startsWith('.') : !/\brequire\s*\(/.test(code),
  );
  return isPlain && startsOf(graph).length === 1 && !hasCycle(graph);
}

/** For each package, the linker's statements that load it: the `require`, and the calls of interop helpers. */
function loadingStatements(header: readonly Node[]): Map<string, Node[]> {
  const byPackage = new Map<string, Node[]>();
  const byVariable = new Map<string, Node[]>();
  for (const statement of header) {
    const [[variable = '', value] = []] = declaredBy(statement);
    const specifier = requiredBy(statement.type === 'ExpressionStatement' ? statement.expression : value);
    const [argument] = value?.type === 'CallExpression' ? value.arguments : [];
    if (specifier !== undefined) {
      const statements = [statement];
      byPackage.set(specifier, statements);
      byVariable.set(variable, statements);
    } else if (argument?.type === 'Identifier') byVariable.get(argument.name)?.push(statement);
  }
  return byPackage;
}

/** Moves each `require` behind the modules that run before its package. `text` must be as Rollup rendered it. */
export function requireLate(text: MagicString, ast: Program, graph: Graph, { modules }: ChunkFacts): void {
  const { original } = text;
  const ends = new Map<string, number>();
  // From the end, where a short module cannot be mistaken for a part of the header.
  let before = original.length;
  for (const [id, { code }] of Object.entries(modules).reverse()) {
    const written = code?.trim();
    if (!written) continue;
    before = original.lastIndexOf(written, before - written.length);
    if (before < 0) throw new Error(`${id} was not found in its chunk.`);
    ends.set(id, before + written.length);
  }
  const loading = loadingStatements(ast.body.filter((node) => spanOf(node).end <= before));
  let place: number | undefined;
  for (const id of sourceOrder(graph, graph.entries[0] ?? '')) {
    place = ends.get(id) ?? place;
    if (place === undefined) continue;
    for (const { start, end } of (loading.get(id) ?? []).map(spanOf))
      text.remove(start, end).appendLeft(place, `\n${original.slice(start, end)}`);
  }
}
