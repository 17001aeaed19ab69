import type { Node, Program } from 'estree';
import { keyName, nameOf, walk } from '../../../base/walk';
import { isNamed } from './chunk-body';

/** A place that takes the default export of another module. */
export interface DefaultRead {
  node: Node;
  specifier: string;
  /** It is an `import()`. */
  isLazy: boolean;
}

function takesDefault(node: Node): boolean {
  if (node.type === 'ImportDefaultSpecifier') return true;
  const taken = node.type === 'ImportSpecifier' ? node.imported : node.type === 'ExportSpecifier' && node.local;
  return taken && nameOf(taken) === 'default';
}

/** Whether code below `scope` has `object.default` or `{ default: x } = object`. Without a name, any object counts. */
function readsDefault(scope: Node, name?: string): boolean {
  const fits = (object: Node | null | undefined): boolean => name === undefined || isNamed(object, name);
  const picks = (pattern: Node): boolean =>
    pattern.type === 'ObjectPattern' &&
    pattern.properties.some((one) => one.type === 'Property' && keyName(one.key, one.computed) === 'default');
  let isRead = false;
  walk(scope, (node) => {
    if (node.type === 'MemberExpression')
      isRead ||= keyName(node.property, node.computed) === 'default' && fits(node.object);
    else if (node.type === 'VariableDeclarator') isRead ||= picks(node.id) && fits(node.init);
    else isRead ||= name === undefined && picks(node);
  });
  return isRead;
}

/** Where a module takes a default export: by its name, off a namespace, or in the statement that has an `import()`. */
export function defaultReads(ast: Program): DefaultRead[] {
  return ast.body.flatMap((statement): DefaultRead[] => {
    if ('source' in statement && statement.source) {
      const isRead = (one: Node): boolean =>
        one.type === 'ImportNamespaceSpecifier' ? readsDefault(ast, one.local.name) : takesDefault(one);
      // A namespace that is exported has its default read by others.
      const takes = 'specifiers' in statement ? statement.specifiers.some(isRead) : statement.exported;
      return takes ? [{ node: statement, specifier: nameOf(statement.source), isLazy: false }] : [];
    }
    const lazy: DefaultRead[] = [];
    walk(statement, (node) => {
      if (node.type === 'ImportExpression' && node.source.type === 'Literal')
        lazy.push({ node, specifier: nameOf(node.source), isLazy: true });
    });
    return lazy.length > 0 && readsDefault(statement) ? lazy : [];
  });
}
