import type { Node, Program } from 'estree';
import { findGlobals, isFunction } from '../../../base/ast';
import { constantOf } from './constant-tests';

// Tools write `(0, x)` as `x`, and drop parentheses. In a few places, that changes what the code means.

const isConstant = (node: Node): boolean =>
  node.type === 'UnaryExpression'
    ? isConstant(node.argument)
    : node.type === 'Literal' || constantOf(node) !== undefined;

/** What a tool may put in the place of an expression. With `isPlain`, only where the choice is plain to see. */
function remainsOf(node: Node, isPlain: boolean): Node[] {
  const within = (...parts: Node[]): Node[] => parts.flatMap((part) => [part, ...remainsOf(part, isPlain)]);
  if (node.type === 'SequenceExpression') return within(...node.expressions.slice(-1));
  if (node.type === 'ConditionalExpression')
    return !isPlain || isConstant(node.test) ? within(node.consequent, node.alternate) : [];
  if (node.type !== 'LogicalExpression') return [];
  return !isPlain || isConstant(node.left) || isAnonymous(node.left) ? within(node.left, node.right) : [];
}

function isAnonymous(node: Node): boolean {
  return (isFunction(node) || node.type === 'ClassExpression') && !('id' in node && node.id);
}

/** The value that a node would give a name to, if it were a function without one. */
function namedBy(node: Node): Node | null | undefined {
  switch (node.type) {
    case 'VariableDeclarator':
      return node.init;
    case 'AssignmentExpression':
    case 'AssignmentPattern':
      return node.left.type === 'Identifier' ? node.right : undefined;
    case 'Property':
    case 'PropertyDefinition':
      return node.value;
    case 'ExportDefaultDeclaration':
      return node.declaration as Node;
    default:
      return undefined;
  }
}

/** Lowering makes an argument of an object's spread too. */
export function isLaterArgument(node: Node, parent: Node): boolean {
  if (parent.type === 'ObjectExpression') return node.type === 'SpreadElement';
  return 'arguments' in parent && node !== parent.callee && node !== parent.arguments[0];
}

/**
 * The part of a node that must not be simplified, if it has one:
 * - `f = (0, function () {})` gives the function no name;
 * - `delete (0, o.a)` deletes nothing, and `typeof (0, missing)` throws;
 * - V8 refuses `f({ a: 1 }, ([b] = c))` without its parentheses.
 */
export function misreadPart(node: Node, isInLaterArgument: boolean, ast: Program, code: string): Node | undefined {
  if (node.type === 'AssignmentExpression' && node.left.type.endsWith('Pattern'))
    return isInLaterArgument ? node : undefined;
  if (node.type === 'UnaryExpression') {
    const isGlobal = (one: Node): boolean =>
      one.type === 'Identifier' && findGlobals(ast, code, [one.name]).some(([found]) => found === one);
    const remains = remainsOf(node.argument, false);
    const differs =
      node.operator === 'delete' ? remains.length > 0 : node.operator === 'typeof' && remains.some(isGlobal);
    return differs ? node.argument : undefined;
  }
  const value = namedBy(node);
  return value && remainsOf(value, true).some(isAnonymous) ? value : undefined;
}

const GAP = String.raw`(?:\s|/\*(?:[^*]|\*(?!/))*\*/|//.*\n)*`;

/** A package's module is parsed only if it has one of these. Its functions' names matter only after `(0, `. */
export const PACKAGE_MAY_BE_MISREAD = new RegExp(
  [
    String.raw`\b(?:delete|typeof)${GAP}\((?![\w$.]+\))`,
    // A pattern that is assigned to. `list[at] =` is none, and nor is that of a declaration.
    String.raw`\](?=${GAP}=[^=>])(?<!(?:[\w$)\]]|\b(?:const|let|var)\s+)\[[^[\]]*\])`,
    String.raw`\}(?=${GAP}=[^=>])(?<!\b(?:const|let|var)\s*\{[^{}]*\})`,
    String.raw`\(0,\s*(?:async\b|function\b|class\b|\(|[\w$]+\s*=>)`,
  ].join('|'),
);
