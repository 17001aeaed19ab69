import path from 'node:path';
import type { Identifier, Node, Program } from 'estree';
import { childrenOf, spanOf } from '../../../base/ast';

/** What a linker tells of a chunk that it has rendered. */
export interface ChunkFacts {
  fileName: string;
  /** File names of chunks, and specifiers of packages, in the order in which it loads them. */
  imports: readonly string[];
  /** The names that it takes from each of those. */
  importedBindings: Record<string, string[]>;
  modules: Record<string, { code: string | null }>;
}

/** The statements of a chunk that is no ES module, and the variable that holds each of its imports. */
export interface ChunkBody {
  statements: Node[];
  dependencies: Map<string, string>;
}

/** The specifier in `require('specifier')`. */
export function requiredBy(node: Node | null | undefined): string | undefined {
  if (node?.type !== 'CallExpression' || !isNamed(node.callee, 'require')) return undefined;
  const [first] = node.arguments;
  if (first?.type === 'TemplateLiteral' && first.expressions.length === 0) return first.quasis[0]?.value.cooked ?? '';
  return first?.type === 'Literal' && typeof first.value === 'string' ? first.value : undefined;
}

export function isNamed(node: Node | null | undefined, name: string): boolean {
  return node?.type === 'Identifier' && node.name === name;
}

/** Whether a node is `object.property`. */
export function isMember(node: Node | null | undefined, object: string, property: string): boolean {
  return node?.type === 'MemberExpression' && isNamed(node.object, object) && isNamed(node.property, property);
}

/** The name and the value of each `name = value` that a statement declares. */
export function declaredBy(statement: Node): [name: string, value: Node | null | undefined][] {
  if (statement.type !== 'VariableDeclaration') return [];
  return statement.declarations.flatMap(({ id, init }) => (id.type === 'Identifier' ? [[id.name, init]] : []));
}

export function commonJsBody({ body }: Program, { fileName, imports }: ChunkFacts): ChunkBody {
  const dependencies = new Map<string, string>();
  // The linker's own `require` of each comes first. A later one is the user's.
  const left = new Set(imports);
  for (const [name, value] of body.flatMap(declaredBy)) {
    const specifier = requiredBy(value) ?? '';
    const key = left.has(specifier) ? specifier : path.posix.join(path.posix.dirname(fileName), specifier);
    if (left.delete(key)) dependencies.set(name, key);
  }
  return { statements: body, dependencies };
}

/** UMD, IIFE and AMD hold everything in their last function, which takes the imports as its parameters. */
export function factoryBody(ast: Program, { imports }: ChunkFacts): ChunkBody {
  const functionsIn = (node: Node): Node[] =>
    node.type.includes('Function') ? [node] : childrenOf(node).flatMap(functionsIn);
  const [factory] = functionsIn(ast).sort((a, b) => spanOf(b).start - spanOf(a).start);
  if (!factory || !('params' in factory) || factory.body.type !== 'BlockStatement')
    return { statements: [], dependencies: new Map() };
  const names = factory.params.map((one) => (one as Identifier).name);
  const given = names.filter((name) => !/^(exports|require|module)$/.test(name));
  return { statements: factory.body.body, dependencies: new Map(given.map((name, at) => [name, imports[at] ?? ''])) };
}

/** The statements that the linker wrote around the modules. Only for a chunk that is not indented. */
export function generatedStatements(ast: Program, code: string, { modules }: ChunkFacts): Node[] {
  let from = 0;
  const spans = Object.values(modules).map(({ code: text }) => {
    const start = text ? code.indexOf(text.trim(), from) : -1;
    if (text && start >= 0) from = start + text.trim().length;
    return { start, end: start < 0 ? start : from, isLost: Boolean(text) && start < 0 };
  });
  // Another plugin has changed the code, so nothing in it can be told from the user's.
  if (spans.some(({ isLost }) => isLost)) return [];
  return ast.body.filter(
    (node) => !spans.some(({ start, end }) => start <= spanOf(node).start && spanOf(node).start < end),
  );
}

/** The one-line statements among these that the linker wrote, where the modules are indented. */
export function generatedLines(statements: readonly Node[], code: string, { modules }: ChunkFacts): Node[] {
  return statements.filter((node) => {
    const line = code.slice(spanOf(node).start, spanOf(node).end);
    return !line.includes('\n') && !Object.values(modules).some((module) => module.code?.includes(line));
  });
}
