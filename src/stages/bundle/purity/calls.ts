import type { CallExpression, Node } from 'estree';
import { spanOf } from '../../../base/ast';
import { isMarkedPure } from '../babel/pure-calls';
import type { Runner } from './functions';
import { union, type Scope, type Value } from './things';
import type { World } from './world';

/** The name at the start of a chain such as `a.b(c).d`. */
function rootOf(node: Node): Node {
  if (node.type === 'MemberExpression') return rootOf(node.object);
  if (node.type === 'TaggedTemplateExpression') return rootOf(node.tag);
  return 'callee' in node ? rootOf(node.callee) : node;
}

/** Notes whether a call changes anything that is older than itself. One that is marked pure already is believed. */
export function judge(world: World, node: CallExpression, { source }: Scope, run: () => Value): Value {
  const { start } = spanOf(node);
  const { changes } = world;
  const [began, before] = [++world.time, changes.length];
  const wasClean = source.verdicts.get(start) ?? true;
  // It stands if the run is broken off.
  source.verdicts.set(start, false);
  const result = run();
  const older = new Set(changes.splice(before).filter(({ born }) => born < began));
  if (isMarkedPure(source.code, start)) older.clear();
  changes.push(...older);
  source.verdicts.set(start, wasClean && older.size === 0);
  return result;
}

export function makeCall(
  runner: Runner,
  node: Node,
  callee: Node,
  parts: readonly Node[],
  scope: Scope,
  isDiscarded: boolean,
): Value {
  const { world } = runner;
  const isMethod = callee.type === 'MemberExpression';
  const object = isMethod ? runner.evaluate(callee.object, scope) : [];
  const target = isMethod
    ? world.method(object, runner.keyOf(callee.property, callee.computed, scope))
    : runner.evaluate(callee, scope);
  const values = parts.map((one) => runner.evaluate(one, scope));
  const spread = parts.findIndex(({ type }) => type === 'SpreadElement');
  const args = spread < 0 ? values : values.slice(0, spread);
  const root = rootOf(callee);
  const isTopLevel = root.type === 'Identifier' && !scope.owner(root.name)?.parent;
  // A variable that is still empty may have been set by the time that a lazy chunk loads.
  if (isTopLevel && target.length === 0 && root === callee) return world.doAnything();

  const isSuper = (isMethod ? callee.object : callee).type === 'Super';
  const made = node.type === 'NewExpression' ? [world.make()] : [];
  for (const one of made)
    one.prototypes = world.read(
      target.filter(({ kind }) => kind !== 'unknown'),
      'prototype',
    );
  const result = world.call(target, {
    self: isSuper ? (scope.find('this')?.value ?? []) : made.length > 0 ? made : object,
    args,
    more: union(...values.slice(args.length)),
    isDiscarded: isDiscarded && callee.type !== 'Super',
    isByName: isTopLevel || callee.type === 'Super',
  });
  return target.some(({ kind }) => kind !== 'unknown') ? union(made, result) : result;
}
