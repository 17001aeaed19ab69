import type { Node, Program } from 'estree';
import type MagicString from 'magic-string';
import { childrenOf, spanOf } from '../../../base/ast';
import { isMember, isNamed } from './chunk-body';

// Node finds the names in a CommonJS file by reading its text, and knows only a few ways to write them.

/** The calls of `Object.defineProperty(exports, …)` outside functions. A minifier joins them with commas. */
function definitionsIn(node: Node): Node[][] {
  if (node.type.includes('Function')) return [];
  const isDefinition =
    node.type === 'CallExpression' &&
    isMember(node.callee, 'Object', 'defineProperty') &&
    isNamed(node.arguments[0], 'exports');
  return isDefinition ? [node.arguments] : childrenOf(node).flatMap(definitionsIn);
}

/** What the getter of a property descriptor returns. */
export function gottenBy(descriptor: Node | undefined): Node | null | undefined {
  const members = descriptor?.type === 'ObjectExpression' ? descriptor.properties : [];
  const getter = members.find((one) => one.type === 'Property' && isNamed(one.key, 'get'));
  if (getter?.type !== 'Property' || !('params' in getter.value)) return undefined;
  const { body } = getter.value;
  if (body.type !== 'BlockStatement') return body;
  return body.body.length === 1 && body.body[0]?.type === 'ReturnStatement' ? body.body[0].argument : undefined;
}

function isConstant(node: Node): boolean {
  if (node.type === 'UnaryExpression') return isConstant(node.argument);
  if (node.type === 'BinaryExpression') return isConstant(node.left) && isConstant(node.right);
  return node.type === 'Literal' || (node.type === 'TemplateLiteral' && node.expressions.length === 0);
}

/** Writes each getter of an export in the one way that Node reads: no arrow, no `!0`, and nothing more. */
export function spellGetters(text: MagicString, ast: Program, isMinified: boolean): void {
  for (const [, , descriptor] of definitionsIn(ast)) {
    const value = gottenBy(descriptor);
    if (!descriptor || !value) continue;
    const read = text.original.slice(spanOf(value).start, spanOf(value).end);
    const spelt = isMinified
      ? `{enumerable:true,get:function(){return ${read}}}`
      : `{ enumerable: true, get: function () { return ${read}; } }`;
    // A minifier may have put in the value of a variable, and Node reads only getters that give a name.
    text.update(
      spanOf(descriptor).start,
      spanOf(descriptor).end,
      isConstant(value) ? `{enumerable:true,value:${read}}` : spelt,
    );
  }
}

/** Code that never runs, and tells Node of names, and of packages whose names a file passes on. */
export function hintsFor(names: readonly string[], packages: readonly string[]): string {
  const assigned = names.map((name) => `exports[${JSON.stringify(name)}] = `).join('');
  // In a comment Node would not see them, and `...` would be too new for ES5. It knows this helper of TypeScript's by name.
  const stars = packages.map((name) => `0 && __exportStar(require(${JSON.stringify(name)}), exports);`);
  return [...(assigned ? [`0 && (${assigned}0);`] : []), ...stars].join('\n');
}

/** The loop that copies a package's exports must leave `__esModule` alone, which Node lists for an ES module. */
export function spareModuleMark(text: MagicString, statements: readonly Node[]): void {
  for (const statement of statements) {
    const { start, end } = spanOf(statement);
    const loop = /^Object\.keys\([\w$]+\)\.forEach\((?:k =>|function \(k\)) \{\s*if \(k !== 'default'(?= && !Object)/;
    const [opening] = loop.exec(text.original.slice(start, Math.min(end, start + 200))) ?? [];
    if (opening) text.appendLeft(start + opening.length, " && k !== '__esModule'");
  }
}
