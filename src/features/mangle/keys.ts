import type { CallExpression, Node, Program } from 'estree';
import { spanOf } from '../../base/ast';
import { pathOf, walk } from '../../base/walk';

/** One place where code names a property. */
export interface Key {
  name: string;
  start: number;
  end: number;
  /** A shorthand, as in `{ a }`, also names a variable. */
  form: 'plain' | 'quoted' | 'shorthand';
}

/** Functions that take a property's name, with its place among the arguments. */
const NAME_ARGUMENT: [RegExp, number][] = [
  [/\.(hasOwnProperty|propertyIsEnumerable)$/, 0],
  [/\.(hasOwnProperty|propertyIsEnumerable)\.call$/, 1],
  [/^Object\.(defineProperty|getOwnPropertyDescriptor|hasOwn)$/, 1],
  [/^Reflect\.(defineProperty|deleteProperty|get|getOwnPropertyDescriptor|has|set)$/, 1],
  // What TypeScript and Babel make of fields, rest patterns, `super` and decorators.
  [/^(\w+\.)?_(_rest|defineProperty|initializerDefineProperty|applyDecoratedDescriptor)(_?\d+)?$/, 1],
  [/^(\w+\.)?_(objectWithoutProperties(Loose)?|superProp[GS]et)(_?\d+)?$/, 1],
  [/^(\w+\.)?__decorate(_\d+)?$/, 2],
];

/** The text of a string or of a template without values. */
export function stringOf(node: Node): string | undefined {
  if (node.type === 'Literal') return typeof node.value === 'string' ? node.value : undefined;
  return node.type === 'TemplateLiteral' && node.quasis.length === 1
    ? (node.quasis[0]?.value.cooked ?? undefined)
    : undefined;
}

function valuesAt(node: Node | null | undefined, key: string): Node[] {
  if (node?.type === 'ArrayExpression') return node.elements.flatMap((one) => valuesAt(one, key));
  if (node?.type !== 'ObjectExpression') return [];
  return node.properties.flatMap((one) => (one.type === 'Property' && pathOf(one.key) === key ? [one.value] : []));
}

function namesPassedTo(call: CallExpression): (Node | null | undefined)[] {
  const callee = pathOf(call.callee);
  if (/^(\w+\.)?_createClass\d*$/.test(callee)) return call.arguments.flatMap((one) => valuesAt(one, 'key'));
  if (/^(\w+\.)?__esDecorate$/.test(callee)) return valuesAt(call.arguments[3], 'name');
  const index = NAME_ARGUMENT.find(([pattern]) => pattern.test(callee))?.[1];
  const argument = index === undefined ? undefined : call.arguments[index];
  return argument?.type === 'ArrayExpression' ? argument.elements : [argument];
}

/** Every place in a module that names a property. */
export function keysIn(ast: Program, code: string): Key[] {
  const keys = new Map<number, Key>();
  const add = (node: Node, name: string, form: Key['form']): void => {
    const { start, end } = spanOf(node);
    keys.set(start, { name, start, end, form });
  };
  const addStrings = (node: Node | null | undefined): void => {
    if (!node) return;
    const text = stringOf(node);
    if (text !== undefined) add(node, text, 'quoted');
    else if (node.type === 'ConditionalExpression') [node.consequent, node.alternate].forEach(addStrings);
    else if (node.type === 'SequenceExpression') addStrings(node.expressions.at(-1));
  };
  const addKey = (key: Node, isComputed: boolean, isShorthand = false): void =>
    key.type === 'Identifier' && !isComputed
      ? add(key, key.name, isShorthand ? 'shorthand' : 'plain')
      : addStrings(key);
  const isAnnotated = code.includes('__KEY__');

  walk(ast, (node) => {
    if (node.type === 'MemberExpression') {
      if (node.object.type !== 'MetaProperty') addKey(node.property, node.computed);
    } else if (node.type === 'Property') addKey(node.key, node.computed, node.shorthand);
    else if (node.type === 'MethodDefinition' || node.type === 'PropertyDefinition') addKey(node.key, node.computed);
    else if (node.type === 'BinaryExpression' && node.operator === 'in') addStrings(node.left);
    else if (node.type === 'CallExpression') namesPassedTo(node).forEach(addStrings);
    else if (node.type === 'VariableDeclarator' && /^_excluded\d*$/.test(pathOf(node.id))) {
      if (node.init?.type === 'ArrayExpression') node.init.elements.forEach(addStrings);
    } else if (isAnnotated && node.type === 'Literal') {
      const { start } = spanOf(node);
      if (/\/\*\s*[@#]__KEY__\s*\*\/\s*$/.test(code.slice(Math.max(0, start - 40), start))) addStrings(node);
    }
  });
  return [...keys.values()];
}
