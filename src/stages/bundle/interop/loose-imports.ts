import type { Node } from 'estree';
import type MagicString from 'magic-string';
import { childrenOf, isDeclaredIn, spanOf } from '../../../base/ast';
import { boundBy, keyName } from '../../../base/walk';

const DEFAULT = '_interopDefaultCompat';
const NAMESPACE = '_interopNamespaceCompat';
const HELPERS = [DEFAULT, NAMESPACE];

const defaultOf = (name: string): string =>
  `${name} && typeof ${name} === 'object' && 'default' in ${name} ? ${name}.default : ${name}`;

/** A variable of Rollup's, as in `var react__default = _interopDefaultCompat(react)`. */
interface View {
  declarator: Node;
  helper: string;
  /** The variable that holds what `require` gave. */
  required: string;
  defaultReads: Node[];
}

function viewsIn(statements: readonly Node[]): Map<string, View> {
  const views = new Map<string, View>();
  for (const declarator of statements.flatMap((one) => (one.type === 'VariableDeclaration' ? one.declarations : []))) {
    const { id, init } = declarator;
    if (id.type !== 'Identifier' || init?.type !== 'CallExpression' || init.callee.type !== 'Identifier') continue;
    const [helper, [required]] = [init.callee.name, init.arguments];
    if (HELPERS.includes(helper) && required?.type === 'Identifier')
      views.set(id.name, { declarator, helper, required: required.name, defaultReads: [] });
  }
  return views;
}

/**
 * Turns what Rollup writes for `interop: "compat"` into the shorter code of Rollup 1, which tsdx used. A package's
 * default export is read once, and its namespace is `module.exports` itself.
 */
export function loosenImports(text: MagicString, statements: readonly Node[]): void {
  const views = viewsIn(statements);
  if (views.size === 0) return;
  const declarators = new Set([...views.values()].map(({ declarator }) => declarator));
  const called = new Set<string>();
  const ancestors: Node[] = [];
  function visit(node: Node): void {
    if (declarators.has(node)) return;
    if (node.type === 'CallExpression' && node.callee.type === 'Identifier') called.add(node.callee.name);
    if (node.type === 'MemberExpression' && node.object.type === 'Identifier') {
      const { name } = node.object;
      const isRead = views.has(name) && keyName(node.property, node.computed) === 'default';
      if (isRead && !isDeclaredIn(ancestors, name)) views.get(name)?.defaultReads.push(node);
    }
    ancestors.push(node);
    childrenOf(node).forEach(visit);
    ancestors.pop();
  }
  statements.forEach(visit);

  const replace = (node: Node, code: string): unknown => text.update(spanOf(node).start, spanOf(node).end, code);
  const unused = (name: string): string => (text.original.includes(name) ? unused(`_${name}`) : name);
  const readsDefault = ({ helper, defaultReads }: View): boolean => helper === DEFAULT || defaultReads.length > 0;
  // A function pays only from its second call on.
  const shared = [...views.values()].filter(readsDefault).length > 1 && unused('_defaultOf');
  for (const [name, view] of views) {
    const { declarator, helper, required, defaultReads } = view;
    const isNamespace = helper === NAMESPACE;
    const variable = isNamespace ? unused(`${name}_default`) : name;
    const parts = [
      isNamespace && `${name} = ${required}`,
      readsDefault(view) && `${variable} = ${shared ? `/*#__PURE__*/${shared}(${required})` : defaultOf(required)}`,
    ];
    replace(declarator, parts.filter(Boolean).join(', '));
    for (const read of defaultReads) replace(read, variable);
  }

  const helpers = statements.flatMap((node) => {
    const [name = ''] = boundBy(node);
    return HELPERS.includes(name) ? { node, name } : [];
  });
  // An `import()` that became a `require` may still call one.
  for (const { node, name } of helpers) if (!called.has(name)) replace(node, '');
  if (shared && helpers[0])
    text.appendLeft(spanOf(helpers[0].node).start, `function ${shared} (e) { return ${defaultOf('e')}; }\n`);
}
