import { types as t, type NodePath } from '@babel/core';
import { NODE_ASSERT, isInvariant, isMember, isModuleLevel, keyName, originOf } from '../calls/origin';
import type { Pattern } from './patterns';

export interface Match {
  /** How many of the arguments are under test. */
  operands: number;
  /** Whether it fails when its two operands differ, so that a diff helps. */
  compares: boolean;
  isInvariant?: true;
}

const EQUAL_FAMILY = /^(not|partial)?(deep)?(strict)?equal$/i;

/** `a.b.c` as its names. Undefined for any other kind of expression. */
function dottedName(node: t.Node): string[] | undefined {
  if (t.isIdentifier(node)) return [node.name];
  if (t.isThisExpression(node)) return ['this'];
  if (!isMember(node)) return undefined;
  const [object, key] = [dottedName(node.object), keyName(node.property, node.computed)];
  return object && key !== undefined ? [...object, key] : undefined;
}

function matchMethod(names: readonly string[]): Match | undefined {
  const name = names.join('.') || 'ok';
  if (name === 'ok') return { operands: 1, compares: false };
  return EQUAL_FAMILY.test(name) ? { operands: 2, compares: !name.startsWith('not') } : undefined;
}

/** Whether a call is an assertion: by the user's patterns, by what it was imported from, or by its name. */
export function matchCall(call: NodePath<t.CallExpression>, patterns: readonly Pattern[]): Match | undefined {
  if (isInvariant(call)) return { operands: 1, compares: false, isInvariant: true };
  const { node } = call;
  const names = dottedName(node.callee) ?? [];
  const pattern = patterns.find(({ callee }) => callee === names.join('.'));
  if (pattern) return { operands: pattern.operands, compares: pattern.operands === 2 };
  const origin = originOf(call.get('callee'));
  if (origin && [...NODE_ASSERT, 'devlop'].includes(origin.module)) return matchMethod(origin.names);
  return names[0] === 'assert' && isModuleLevel(call, 'assert') ? matchMethod(names.slice(1)) : undefined;
}
