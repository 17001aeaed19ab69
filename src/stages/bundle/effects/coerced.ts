import type { Node, ObjectExpression, Program } from 'estree';
import type MagicString from 'magic-string';
import { isDeclaredIn, nodesAt, spanOf } from '../../../base/ast';
import { keyName, pathOf, walk } from '../../../base/walk';

// Rollup drops each property of an object that no code names. It does not see that `+object` and `list[object]` call
// `valueOf` or `toString`, which may read all the others.

/** Code without this gives no object one of those two. It may still call them. */
export const MAY_COERCE = /\b(?:valueOf|toString)\b(?:['"`]|\s*=[^=]|(?<!\.\w+)\s*(?:[:,}]|\([^)]*\)\s*\{))/;

const isCoercing = (name: unknown): boolean => name === 'valueOf' || name === 'toString';

/** The object literals that have such a method, or may get one from elsewhere in the module. */
export function findCoerced(ast: Program, code: string): ObjectExpression[] {
  if (!MAY_COERCE.test(code)) return [];
  const sure: ObjectExpression[] = [];
  const open: ObjectExpression[] = [];
  const variables = new Map<Node, string>();
  const assignedTo = new Set<string>();
  let isQuoted = false;
  walk(ast, (node) => {
    if (node.type === 'Literal') isQuoted ||= isCoercing(node.value);
    else if (node.type === 'VariableDeclarator' && node.init) variables.set(node.init, pathOf(node.id));
    else if (node.type === 'AssignmentExpression' && node.left.type === 'MemberExpression') {
      if (isCoercing(keyName(node.left.property, node.left.computed))) assignedTo.add(pathOf(node.left.object));
    } else if (node.type === 'ObjectExpression' && node.properties.length > 0) {
      const keys = node.properties.map((one) => (one.type === 'Property' ? keyName(one.key, one.computed) : undefined));
      if (keys.some(isCoercing)) sure.push(node);
      else open.push(node);
    }
  });
  const mayGain = (node: ObjectExpression): boolean =>
    assignedTo.has(variables.get(node) || '.') ||
    node.properties.some((one) =>
      one.type === 'Property' && one.computed
        ? isQuoted
        : sure.length > 0 && (one.type !== 'Property' || keyName(one.key, false) === '__proto__'),
    );
  return [...sure, ...open.filter(mayGain)];
}

/** `Object(value)` is that value, and Rollup keeps all of an argument. The mark lets a consumer drop one that is unused. */
export function keepWhole(text: MagicString, ast: Program, node: ObjectExpression): void {
  const { start, end } = spanOf(node);
  const callee = isDeclaredIn(nodesAt(ast, start), 'Object') ? '({}).constructor' : 'Object';
  const gap = text.original[start - 1] === '/' ? ' ' : '';
  text.prependRight(start, `${gap}/*#__PURE__*/${callee}(`).appendLeft(end, ')');
}
