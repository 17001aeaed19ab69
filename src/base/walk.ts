import type { Identifier, Literal, Node } from 'estree';
import { childrenOf, targetsOf } from './ast';

export { isFunction } from './ast';

/** Calls `visit` for each node, parents first. It does not recurse, so the tree may be of any depth. */
export function walk(ast: Node, visit: (node: Node) => void): void {
  const stack = [ast];
  for (let node = stack.pop(); node; node = stack.pop()) {
    visit(node);
    // In code that has not been optimised yet, an index is quicker than an iterator.
    const children = childrenOf(node);
    for (let at = 0; at < children.length; at++) stack.push(children[at] as Node);
  }
}

/** The names that a pattern or a declaration binds. */
export function boundBy(node: Node | null | undefined): string[] {
  if (node?.type === 'Identifier') return [node.name];
  if (node?.type === 'VariableDeclaration') return node.declarations.flatMap(({ id }) => boundBy(id));
  if (node && 'id' in node) return boundBy(node.id);
  return targetsOf(node).flatMap((one) => (one.type === 'Identifier' ? one.name : []));
}

const hoisted = new WeakMap<Node, string[]>();

/** The names that `var` declares in the body of a function or a module, at any depth of blocks. */
export function hoistedIn(body: Node): string[] {
  const within = (node: Node): string[] => {
    if (node.type === 'VariableDeclaration') return node.kind === 'var' ? boundBy(node) : [];
    return /Function|Class|Expression/.test(node.type) ? [] : childrenOf(node).flatMap(within);
  };
  const names = hoisted.get(body) ?? within(body);
  hoisted.set(body, names);
  return names;
}

/** How often each name stands for a variable below a node, where it is declared too. Scopes are not told apart. */
export function countNames(ast: Node): Map<string, number> {
  const counts = new Map<string, number>();
  const add = (node: Node, amount: number): void => {
    const name =
      node.type === 'Identifier' || (node.type as string) === 'JSXIdentifier' ? (node as Identifier).name : '';
    if (name) counts.set(name, (counts.get(name) ?? 0) + amount);
  };
  walk(ast, (node) => {
    add(node, 1);
    if ('computed' in node && !node.computed) add('key' in node ? node.key : node.property, -1);
  });
  for (const [name, count] of counts) if (count === 0) counts.delete(name);
  return counts;
}

/** `a.b.c` for a chain of plain names. Any other part of the chain is left empty. */
export function pathOf(node: Node): string {
  if (node.type === 'Identifier') return node.name;
  return node.type === 'MemberExpression' && !node.computed ? `${pathOf(node.object)}.${pathOf(node.property)}` : '';
}

/** The name of a property, where the code spells it out. */
export function keyName(key: Node, isComputed: boolean): string | undefined {
  if (key.type === 'Literal') return String(key.value);
  if (key.type === 'PrivateIdentifier') return `#${key.name}`;
  return key.type === 'Identifier' && !isComputed ? key.name : undefined;
}

/** The name in an import or an export, which may be a string. */
export function nameOf(node: Identifier | Literal): string {
  return node.type === 'Identifier' ? node.name : String(node.value);
}
