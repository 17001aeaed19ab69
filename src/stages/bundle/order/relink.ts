import type { Node, Program } from 'estree';
import type MagicString from 'magic-string';
import { spanOf } from '../../../base/ast';
import { specifierFor } from '../../../base/paths';
import { ChunkModel } from './chunk-model';
import type { Conflicts, Swap } from './conflicts';
import { orderDifferences, type BuiltChunk } from './differences';
import type { Graph } from './graph';

// Rollup takes two short cuts between chunks. It imports past a module that has no effect, and an entry's file may
// import what the entry imports before the entry's own chunk. Either can change the order in which chunks run,
// most often by entering a cycle elsewhere than the sources do.

interface LinkedChunk extends BuiltChunk {
  imports: string[];
  /** The names that it takes from each of its imports. */
  importedBindings: Record<string, string[]>;
}

export interface Relinked {
  /** The old list of each chunk whose `imports` have changed, by its file name. */
  old: Map<string, string[]>;
  /** What still runs in the wrong order. */
  swaps: Swap[];
}

/** Takes the short cuts out of the chunks' `imports`, where that mends an order. Later steps then go by the new lists. */
export function relink(graph: Graph, conflicts: Conflicts, byName: Record<string, LinkedChunk>): Relinked {
  const chunks = Object.values(byName);
  const swapsIn = (all: readonly BuiltChunk[]): Swap[] =>
    orderDifferences(graph, conflicts, all, false).filter((one) => one.kind === 'swap');
  const swaps = chunks.length > 1 ? swapsIn(chunks) : [];
  const old = new Map<string, string[]>();
  if (swaps.length === 0) return { old, swaps };

  const files = new Map(chunks.map(({ moduleIds, fileName }) => [moduleIds, fileName]));
  const model = new ChunkModel(graph, [...files.keys()]);
  const known = new Set([...files.values(), ...graph.modules.keys()]);
  const changed = chunks.map((chunk) => {
    const { moduleIds, facadeModuleId, imports, importedBindings } = chunk;
    const wanted = moduleIds.length > 0 ? model.importsOf(moduleIds) : [model.chunkOf(facadeModuleId ?? '')];
    const first = wanted.flatMap((one) => files.get(one) ?? one.filter((id) => imports.includes(id)));
    // A name has to come from the chunk that declares it.
    const rest = imports.filter((name) => importedBindings[name]?.length || !known.has(name));
    return { ...chunk, imports: [...new Set([...first, ...rest])] };
  });
  const left = swapsIn(changed);
  if (left.length >= swaps.length) return { old, swaps };
  for (const { fileName, imports } of changed) {
    const chunk = byName[fileName] as LinkedChunk;
    if (imports.join('\n') !== chunk.imports.join('\n'))
      old.set(fileName, chunk.imports.splice(0, Infinity, ...imports));
  }
  return { old, swaps: left };
}

/** What a statement of the linker's loads for no name. */
function bareSpecifier(node: Node): unknown {
  if (node.type === 'ImportDeclaration') return node.specifiers.length === 0 ? node.source.value : undefined;
  const call = node.type === 'ExpressionStatement' && node.expression.type === 'CallExpression' && node.expression;
  const [first] = call && call.callee.type === 'Identifier' && call.callee.name === 'require' ? call.arguments : [];
  return first?.type === 'Literal' ? first.value : undefined;
}

export interface Relinking {
  fileName: string;
  format: 'es' | 'cjs';
  before: readonly string[];
  after: readonly string[];
  isChunk(name: string): boolean;
}

/** Loads a chunk's imports in their new order, ahead of the statements that take names from them. */
export function writeImports(text: MagicString, { body }: Program, relinking: Relinking): void {
  const { fileName, format, before, after, isChunk } = relinking;
  const specifierOf = (name: string): string => (isChunk(name) ? specifierFor(fileName, name) : name);
  const lines = after.map(specifierOf).map((specifier) => {
    if (format === 'cjs') return `require(${JSON.stringify(specifier)});\n`;
    // It may have attributes.
    const statement = body.find((node) => 'source' in node && node.source?.value === specifier);
    const source = statement && 'source' in statement && statement.source;
    const tail = source && text.original.slice(spanOf(source).start, spanOf(statement).end);
    return `import ${tail || `${JSON.stringify(specifier)};`}\n`;
  });
  // The linker's own statement for each comes first. A later one is the user's.
  const left = new Set<unknown>(before.map(specifierOf));
  const statements = body.filter((node) => !('directive' in node));
  for (const node of statements) {
    if (left.delete(bareSpecifier(node))) text.remove(spanOf(node).start, spanOf(node).end);
  }
  text.appendLeft(statements[0] ? spanOf(statements[0]).start : text.original.length, lines.join(''));
}
