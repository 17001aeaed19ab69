import type { Expression, Node, Program } from 'estree';
import { childrenOf, isWritten } from './ast';

// Which top-level names of a module hold state, so that two copies of the module would behave differently from one.

const MUTATORS = /^(add|clear|delete|fill|pop|push|set|shift|sort|splice|unshift)$/;

function rootName(node: Node): string | undefined {
  if (node.type === 'MemberExpression') return rootName(node.object);
  return node.type === 'Identifier' ? node.name : undefined;
}

function lastName(callee: Node): string {
  if (callee.type === 'MemberExpression') return callee.computed ? '' : lastName(callee.property);
  return callee.type === 'Identifier' ? callee.name : '';
}

/** The variable that a node changes: `a` in `a = 1`, `a.b++`, `a.push(1)` and `Object.assign(a, b)`. */
function changedBy(node: Node, parent?: Node, grandparent?: Node): string | undefined {
  if (isWritten(node, parent, grandparent)) return rootName(node);
  if (node.type !== 'CallExpression' || node.callee.type !== 'MemberExpression') return undefined;
  const [method, [first]] = [lastName(node.callee), node.arguments];
  if (method === 'assign' && rootName(node.callee) === 'Object') return first && rootName(first);
  return MUTATORS.test(method) ? rootName(node.callee) : undefined;
}

/** The names that some function changes. What a module does as it loads is the same in each copy. */
function changedLater(ast: Program): Set<string> {
  const changed = new Set<string>();
  const visit = (node: Node, isLater: boolean, parent?: Node, grandparent?: Node): void => {
    const name = isLater ? changedBy(node, parent, grandparent) : undefined;
    if (name) changed.add(name);
    // An enum or a namespace is a function that is called where it stands.
    const isCalled = parent?.type === 'CallExpression' && parent.callee === node;
    const defers =
      (node.type.includes('Function') && !isCalled) || (node.type === 'PropertyDefinition' && !node.static);
    for (const child of childrenOf(node)) visit(child, isLater || defers, node, parent);
  };
  visit(ast, false);
  return changed;
}

/** A value that is told from its copies: a context, a symbol, an empty collection, or an instance of some class. */
function hasIdentity(value: Expression | null | undefined): boolean {
  if (value?.type === 'CallExpression') return /^(createContext|Symbol)$/.test(lastName(value.callee));
  if (value?.type !== 'NewExpression') return false;
  const name = lastName(value.callee);
  if (/^((Weak)?(Map|Set)|EventTarget)$/.test(name)) return value.arguments.length === 0;
  return !((rootName(value.callee) ?? '') in globalThis);
}

/** The exports of other modules that this one changes. */
export function changedImports(ast: Program): string[] {
  const changed = changedLater(ast);
  return ast.body
    .flatMap((node) => (node.type === 'ImportDeclaration' ? node.specifiers : []))
    .flatMap((one) => (one.type === 'ImportSpecifier' && changed.has(one.local.name) ? lastName(one.imported) : []));
}

/** `changedElsewhere` holds the names that its importers change. */
export function stateIn(ast: Program, changedElsewhere: readonly string[]): string[] {
  const changed = new Set([...changedLater(ast), ...changedElsewhere]);
  return ast.body.flatMap((statement) => {
    const node = 'declaration' in statement ? statement.declaration : statement;
    if (node?.type === 'ClassDeclaration') return node.id && changed.has(node.id.name) ? node.id.name : [];
    if (node?.type !== 'VariableDeclaration') return [];
    return node.declarations.flatMap(({ id, init }) =>
      id.type === 'Identifier' && (changed.has(id.name) || hasIdentity(init)) ? id.name : [],
    );
  });
}
