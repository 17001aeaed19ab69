import type { Node } from 'estree';
import { childrenOf } from '../../base/ast';

/** What the names in scope stand for, as far as loading files goes. */
export type Loaders = ReadonlyMap<string, 'require' | 'createRequire'>;

export const GLOBAL_LOADERS: Loaders = new Map([['require', 'require']]);

export function boundNames(node: Node | null | undefined): string[] {
  if (!node) return [];
  if (node.type === 'Identifier') return [node.name];
  if ('id' in node) return boundNames(node.id);
  if (node.type === 'Property') return boundNames(node.value);
  return node.type === 'AssignmentPattern' ? boundNames(node.left) : childrenOf(node).flatMap(boundNames);
}

/** `b` for `b`, `a.b` and `(0, a.b)`. */
export function lastName(node: Node | undefined): string | undefined {
  if (node?.type === 'SequenceExpression') return lastName(node.expressions.at(-1));
  if (node?.type === 'MemberExpression') return node.computed ? undefined : lastName(node.property);
  return node?.type === 'Identifier' ? node.name : undefined;
}

/** Whether an expression is the file's own place: `import.meta.url`, `__filename`, or a bundler's stand-in for those. */
export function isOwnPlace(node: Node | undefined): boolean {
  if (node?.type === 'Identifier') return /^_*(filename|import_meta)[\d$]*$/.test(node.name);
  if (node?.type === 'MemberExpression' && node.object.type === 'MetaProperty') return lastName(node) !== 'dirname';
  // Another URL or a joined path that starts from it is another place.
  if (!node || ('arguments' in node && node.arguments.length > 1)) return false;
  return childrenOf(node).some(isOwnPlace);
}

/** Whether an expression gives this file's `require`, under any name. */
export function isRequire(node: Node | null | undefined, loaders: Loaders): boolean {
  switch (node?.type) {
    case 'Identifier':
      return loaders.get(node.name) === 'require';
    case 'MemberExpression':
      return lastName(node) === 'require' && node.object.type === 'Identifier' && node.object.name === 'module';
    case 'ConditionalExpression':
      return isRequire(node.consequent, loaders) || isRequire(node.alternate, loaders);
    case 'CallExpression': {
      const name = lastName(node.callee) ?? '';
      return (name === 'createRequire' || loaders.get(name) === 'createRequire') && isOwnPlace(node.arguments[0]);
    }
    default:
      return false;
  }
}

/** The declarations that a node holds for itself. A `var` counts as its block's, which is near enough. */
function declarationsIn(node: Node): Node[] {
  return childrenOf(node).flatMap((child): Node[] => {
    const own = child.type === 'ExportNamedDeclaration' ? child.declaration : child;
    if (own?.type === 'VariableDeclaration') return own.declarations;
    if (own?.type === 'ImportDeclaration') return own.specifiers;
    return own?.type === 'FunctionDeclaration' || own?.type === 'ClassDeclaration' ? [own] : [];
  });
}

/** The loaders for the code inside `node`. A bundle from browserify or AMD passes each module a `require` of its own. */
export function loadersInside(node: Node, outer: Loaders): Loaders {
  const params = 'params' in node ? node.params : node.type === 'CatchClause' && node.param ? [node.param] : [];
  const declarations = /^(Program|BlockStatement|For\w*Statement)$/.test(node.type) ? declarationsIn(node) : [];
  if (params.length + declarations.length === 0) return outer;
  const loaders = new Map(outer);
  for (const name of params.flatMap(boundNames)) loaders.delete(name);
  for (const one of declarations) {
    const names = 'local' in one ? boundNames(one.local) : boundNames(one);
    const init = one.type === 'VariableDeclarator' && one.id.type === 'Identifier' ? one.init : undefined;
    const isFactory = lastName(one.type === 'ImportSpecifier' ? one.imported : (init ?? undefined)) === 'createRequire';
    // esbuild and Rolldown wrap `require` under this name, and share it between chunks.
    const role =
      isRequire(init, loaders) || /^__require\d*$/.test(`${names}`) ? 'require' : isFactory && 'createRequire';
    for (const name of names) {
      if (role) loaders.set(name, role);
      else loaders.delete(name);
    }
  }
  return loaders;
}
