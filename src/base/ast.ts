import type { Function as FunctionNode, Identifier, Node, Program } from 'estree';
import MagicString from 'magic-string';
import type { SourceMapInput } from 'rollup';
import { childrenOf } from './children';

export { childrenOf };

/** Where Rollup's parser found a node. */
export function spanOf(node: Node): { start: number; end: number } {
  return node as unknown as { start: number; end: number };
}

export function isFunction(node: Node): node is FunctionNode {
  return (
    node.type === 'FunctionDeclaration' || node.type === 'FunctionExpression' || node.type === 'ArrowFunctionExpression'
  );
}

/** The variables and properties that a pattern assigns to. */
export function targetsOf(pattern: Node | null | undefined): Node[] {
  switch (pattern?.type) {
    case undefined:
      return [];
    case 'ObjectPattern':
      return pattern.properties.flatMap((one) => targetsOf(one.type === 'Property' ? one.value : one));
    case 'ArrayPattern':
      return pattern.elements.flatMap(targetsOf);
    case 'RestElement':
      return targetsOf(pattern.argument);
    case 'AssignmentPattern':
      return targetsOf(pattern.left);
    default:
      return [pattern as Node];
  }
}

function binds(pattern: Node | null | undefined, name: string): boolean {
  return targetsOf(pattern).some((one) => one.type === 'Identifier' && one.name === name);
}

/** Whether a statement declares `name` in the block that holds it. */
function declaresHere(node: Node | null | undefined, name: string): boolean {
  switch (node?.type) {
    case 'VariableDeclaration':
      return node.declarations.some((one) => binds(one.id, name));
    case 'FunctionDeclaration':
    case 'ClassDeclaration':
      return binds(node.id, name);
    case 'ImportDeclaration':
      return node.specifiers.some((one) => one.local.name === name);
    case 'ExportNamedDeclaration':
    case 'ExportDefaultDeclaration':
      return declaresHere(node.declaration as Node, name);
    case 'SwitchCase':
      return node.consequent.some((one) => declaresHere(one, name));
    default:
      return false;
  }
}

function hoistsVar(node: Node, name: string): boolean {
  if (node.type === 'VariableDeclaration') return node.kind === 'var' && declaresHere(node, name);
  return childrenOf(node).some(
    (child) => !isFunction(child) && !child.type.endsWith('Expression') && hoistsVar(child, name),
  );
}

/** Whether `name` is a local for the code inside `node`. */
function scopes(node: Node, name: string): boolean {
  if ('params' in node && node.params.some((param) => binds(param, name))) return true;
  if (node.type === 'FunctionExpression' || node.type === 'ClassExpression') if (binds(node.id, name)) return true;
  if (node.type === 'CatchClause') return binds(node.param, name);
  if (childrenOf(node).some((child) => declaresHere(child, name))) return true;
  return (node.type === 'Program' || node.type === 'StaticBlock' || isFunction(node)) && hoistsVar(node, name);
}

/** Whether one of these nodes makes `name` a local for the code inside it. */
export function isDeclaredIn(ancestors: readonly Node[], name: string): boolean {
  return ancestors.some((ancestor) => scopes(ancestor, name));
}

function isReference(node: Identifier, parent: Node): boolean {
  if (parent.type === 'MemberExpression') return parent.object === node || parent.computed;
  if ('key' in parent && parent.key === node && parent.value !== node) return parent.computed;
  return !('label' in parent) && !/Specifier$|^MetaProperty$|^ExportAllDeclaration$/.test(parent.type);
}

/**
 * Each use of a global among `names`, as the identifier followed by its ancestors.
 * Only the parts of the tree whose text holds a name are entered.
 */
export function findGlobals(ast: Program, code: string, names: readonly string[]): [Identifier, ...Node[]][] {
  const found: [Identifier, ...Node[]][] = [];
  for (const name of names) {
    // Many uses lie in the same large scopes.
    const answers = new Map<Node, boolean>();
    const isScope = (node: Node): boolean =>
      answers.get(node) ?? answers.set(node, scopes(node, name)).get(node) === true;
    for (let at = code.indexOf(name); at >= 0; at = code.indexOf(name, at + name.length)) {
      const chain = nodesAt(ast, at);
      const [node, parent] = chain;
      if (node?.type !== 'Identifier' || node.name !== name || !parent || !isReference(node, parent)) continue;
      if (!chain.some(isScope)) found.push([node, ...chain.slice(1)]);
    }
  }
  return found;
}

/** The one of some statements, in the order of their code, that covers an offset. */
export function statementAt(statements: readonly Node[], offset: number): Node | undefined {
  for (let [low, high] = [0, statements.length]; low < high;) {
    const middle = (low + high) >> 1;
    const statement = statements[middle] as Node;
    if (offset < spanOf(statement).start) high = middle;
    else if (offset >= spanOf(statement).end) low = middle + 1;
    else return statement;
  }
  return undefined;
}

function childAt(node: Node, offset: number): Node | undefined {
  if (node.type === 'Program' || node.type === 'BlockStatement') return statementAt(node.body, offset);
  // The last match, so that a shorthand property gives its value rather than its key.
  const children = node.type === 'Property' ? [node.key, node.value] : childrenOf(node);
  return children.findLast((child) => spanOf(child).start <= offset && offset < spanOf(child).end);
}

/** The nodes that cover an offset, innermost first. */
export function nodesAt(ast: Node, offset: number): Node[] {
  const chain: Node[] = [];
  for (let node: Node | undefined = ast; node; node = childAt(node, offset)) chain.push(node);
  return chain.reverse();
}

/** Whether `node` is assigned to, updated or deleted, rather than read. */
export function isWritten(node: Node, parent: Node | undefined, grandparent: Node | undefined): boolean {
  switch (parent?.type) {
    case 'AssignmentExpression':
    case 'AssignmentPattern':
    case 'ForInStatement':
    case 'ForOfStatement':
      return parent.left === node;
    case 'UpdateExpression':
    case 'ArrayPattern':
    case 'RestElement':
      return true;
    case 'UnaryExpression':
      return parent.operator === 'delete';
    case 'Property':
      return parent.value === node && grandparent?.type === 'ObjectPattern';
    default:
      return false;
  }
}

export type Edited = { code: string; map: SourceMapInput } | null;

const TOKEN_START = /\b\w|[^\w\s]/g;

/** Edits code, for a `transform` or `renderChunk` hook to return. */
export function edit(code: string, change: (text: MagicString) => void): Edited {
  const text = new MagicString(code);
  change(text);
  if (!text.hasChanged()) return null;
  // A mapping for each space too, as MagicString's `hires` has, would take twice as long to make and to join.
  while (TOKEN_START.test(code)) text.addSourcemapLocation(TOKEN_START.lastIndex - 1);
  // Rollup takes decoded mappings too, which saves encoding and decoding them.
  return { code: text.toString(), map: text.generateDecodedMap() as unknown as SourceMapInput };
}
