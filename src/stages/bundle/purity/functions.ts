import type { Class, Function as FunctionNode, Node } from 'estree';
import { boundBy } from '../../../base/walk';
import { argumentAt, union, type Call, type Scope, type Thing, type Value } from './things';
import type { World } from './world';

/** What calls, functions and classes need of the dry run. */
export interface Runner {
  readonly world: World;
  evaluate(node: Node | null | undefined, scope: Scope): Value;
  declare(statements: readonly Node[], scope: Scope, body?: Node): void;
  bind(target: Node | null, value: Value, scope: Scope, isFirst: boolean): void;
  keyOf(key: Node, isComputed: boolean, scope: Scope): string | undefined;
  addMember(thing: Thing, kind: string, key: string | undefined, value: Value): void;
}

function scopeWith({ time }: World, outer: Scope, values: Record<string, Value>): Scope {
  const scope = outer.child();
  for (const [name, value] of Object.entries(values)) scope.variables.set(name, { born: time, value });
  return scope;
}

/** Runs `body` as a call of `thing`. Recursion is followed once, which shows what it does to what it passes itself. */
function enter(world: World, thing: Thing, call: Call, body: () => Value): Value {
  if (world.running.filter((one) => one === thing).length > 1) return union(...call.args, call.more);
  world.running.push(thing);
  const result = body();
  world.running.pop();
  return result;
}

export function defineFunction(runner: Runner, node: FunctionNode, outer: Scope): Thing {
  const { world } = runner;
  const { params, body } = node;
  const thing = world.make();
  const isArrow = node.type === 'ArrowFunctionExpression';
  if (!isArrow) thing.add('prototype', [world.make()]);
  const home =
    node.type === 'FunctionExpression' && node.id ? scopeWith(world, outer, { [node.id.name]: [thing] }) : outer;
  const run = (call: Call): Value => {
    const scope = scopeWith(world, home, {
      ...Object.fromEntries(params.flatMap(boundBy).map((name) => [name, []])),
      ...(!isArrow && { this: call.self, arguments: [world.make('collection', union(...call.args, call.more))] }),
      return: [],
    });
    for (const [at, param] of params.entries()) {
      const value = param.type === 'RestElement' ? union(...call.args.slice(at), call.more) : argumentAt(call, at);
      runner.bind(param, value, scope, true);
    }
    if (body.type !== 'BlockStatement') return runner.evaluate(body, scope);
    runner.declare(body.body, scope, body);
    for (const statement of body.body) runner.evaluate(statement, scope);
    return scope.find('return')?.value ?? [];
  };
  thing.run = (call) => enter(world, thing, call, () => run(call));
  return thing;
}

export function defineClass(runner: Runner, node: Class, outer: Scope): Thing {
  const { world } = runner;
  const [thing, prototype] = [world.make(), world.make()];
  thing.prototypes = runner.evaluate(node.superClass, outer);
  prototype.prototypes = world.read(thing.prototypes, 'prototype');
  thing.add('prototype', [prototype]);
  const scope = scopeWith(world, outer, {
    ...(node.id && { [node.id.name]: [thing] }),
    super: union(
      thing.prototypes,
      prototype.prototypes.filter(({ kind }) => kind !== 'unknown'),
    ),
    this: [thing],
  });
  let construct = thing.prototypes;
  const fields: [string | undefined, Node | null | undefined][] = [];
  // Methods are all there before the first static field is set.
  for (const member of node.body.body) {
    if (member.type !== 'MethodDefinition') continue;
    const method = [defineFunction(runner, member.value, scope)];
    if (member.kind === 'constructor') construct = method;
    else
      runner.addMember(
        member.static ? thing : prototype,
        member.kind,
        runner.keyOf(member.key, member.computed, scope),
        method,
      );
  }
  for (const member of node.body.body)
    if (member.type === 'PropertyDefinition' && !member.static)
      fields.push([runner.keyOf(member.key, member.computed, scope), member.value]);
  thing.run = (call) =>
    enter(world, thing, call, () => {
      const inner = scopeWith(world, scope, { this: call.self });
      for (const [key, value] of fields) world.write(call.self, key, runner.evaluate(value, inner));
      return world.call(construct, { ...call, isDiscarded: false, isByName: true });
    });
  for (const member of node.body.body) {
    if (member.type === 'StaticBlock') {
      const inner = scope.child();
      runner.declare([], inner, member);
      runner.evaluate(member, inner);
    } else if (member.type === 'PropertyDefinition' && member.static)
      thing.add(runner.keyOf(member.key, member.computed, scope), runner.evaluate(member.value, scope));
  }
  return thing;
}
