import type { Class, Function as FunctionNode, MemberExpression, Node } from 'estree';
import { isFunction, nodesAt, spanOf } from '../../../base/ast';
import { keyName } from '../../../base/walk';
import { declare, declareAll, ownNodes, type Meaning, type Names, type Scope, type Value } from './scopes';

/** The state outside the bundle: globals, the process, the page, and what packages keep. */
export const WORLD = '\0world';

/** Longer chains of aliases and calls are not followed. */
const DEEPEST = 12;

export const isClass = (node: Node): node is Class & Node => /^Class(Declaration|Expression)$/.test(node.type);

/** The name in `a.name` or `a['name']`. */
export const propertyOf = ({ property, computed }: MemberExpression): string | undefined => keyName(property, computed);

/** The expressions that one may evaluate to, if it only passes a value on. */
export function outcomesOf(node: Node): Node[] {
  switch (node.type) {
    case 'ConditionalExpression':
      return [node.consequent, node.alternate];
    case 'LogicalExpression':
      return [node.left, node.right];
    case 'SequenceExpression':
      return node.expressions.slice(-1);
    case 'AssignmentExpression':
      return [node.right];
    case 'ChainExpression':
      return [node.expression];
    case 'AwaitExpression':
      return [node.argument];
    default:
      return [];
  }
}

/** The scope of one call, with the parameters bound to the arguments. */
export function enter(called: Value, given: readonly Value[], owner: string, self?: Value): Scope {
  const { node, scope: parent } = called as Value & { node: FunctionNode };
  const isArrow = node.type === 'ArrowFunctionExpression';
  const scope: Scope = {
    module: parent.module,
    owner,
    parent,
    variables: new Map(),
    self: isArrow ? parent.self : self,
  };
  if (!isArrow) scope.variables.set('arguments', []);
  if (node.type === 'FunctionExpression') declare(scope, node.id ?? null, called);
  node.params.forEach((param, at) => declare(scope, param, given[at]));
  declareAll(scope, node.body);
  return scope;
}

/** A method of a class that is written as a function: the first of that name after it, as ES5 code and Babel define them. */
function loweredMethod({ node, scope }: Value, name: string): Value | undefined {
  const { code, ast } = scope.module;
  const openings = [`key: "${name}",`, `.${name} = function`].map((text) => code.indexOf(text, spanOf(node).start));
  const at = Math.min(...openings.filter((one) => one >= 0));
  const holder = Number.isFinite(at)
    ? nodesAt(ast, at).find(({ type }) => /^(Object|Assignment)Expression$/.test(type))
    : undefined;
  const last = holder?.type === 'ObjectExpression' ? holder.properties.at(-1) : undefined;
  const method = holder?.type === 'AssignmentExpression' ? holder.right : last?.type === 'Property' && last.value;
  return method ? { node: method, scope } : undefined;
}

/** Works out what expressions stand for, as far as the code shows. */
export class Values {
  constructor(private readonly names: Names) {}

  /** What a name or a member of a namespace stands for. Undefined for any other expression. */
  meaningOf({ node, scope }: Value): Meaning | undefined {
    if (node.type === 'Identifier') return this.names.meaningOf(node.name, scope);
    if (node.type !== 'MemberExpression') return undefined;
    const [object, name] = [this.meaningOf({ node: node.object, scope }), propertyOf(node)];
    return object?.kind === 'namespace' && name ? this.names.exportOf({ id: object.id, name }) : undefined;
  }

  /** The function, class, object literal or `new` expression that a value is. */
  definitionOf(value: Value | undefined, depth = 0): Value | undefined {
    if (!value || value.isPart || depth > DEEPEST) return undefined;
    const { node, scope } = value;
    if (isFunction(node) || isClass(node) || /^(Object|New)Expression$/.test(node.type)) return value;
    const only = (values: readonly Value[]): Value | undefined =>
      values.length === 1 ? this.definitionOf(values[0], depth + 1) : undefined;
    const meaning = this.meaningOf(value);
    if (meaning) return meaning.kind === 'variable' ? only(meaning.values) : undefined;
    if (node.type === 'ThisExpression') return this.definitionOf(scope.self, depth + 1);
    if (node.type === 'MemberExpression') return this.definitionOf(this.#member(node, scope, depth + 1), depth + 1);
    if (node.type === 'CallExpression') return only(this.#results(value, depth + 1));
    return only(outcomesOf(node).map((one) => ({ node: one, scope })));
  }

  /** Whose state a value may be: the ids of modules, and `WORLD`. */
  ownersOf(value: Value | undefined, owners = new Set<string>(), seen = new Set<Node>()): Set<string> {
    if (!value || seen.has(value.node)) return owners;
    const { node, scope } = value;
    seen.add(node);
    const add = (...values: (Value | undefined)[]): void => values.forEach((one) => this.ownersOf(one, owners, seen));
    const meaning = this.meaningOf(value);
    if (meaning?.kind === 'variable') {
      owners.add(meaning.owner);
      add(...meaning.values);
    } else if (meaning?.kind === 'namespace') owners.add(meaning.id);
    else if (meaning) {
      if (meaning.kind === 'package' || meaning.name !== 'undefined') owners.add(WORLD);
    } else if (node.type === 'ThisExpression') add(scope.self);
    else if (node.type === 'MemberExpression') add({ node: node.object, scope }, this.#member(node, scope, 0));
    else if (node.type === 'CallExpression') add(...this.#results(value, 0));
    else if (node.type === 'ArrayExpression' && value.isPart)
      add(...node.elements.map((one) => (one ? { node: one, scope } : undefined)));
    else add(...outcomesOf(node).map((one) => ({ node: one, scope })));
    return owners;
  }

  /** The global or the package at the start of `a.b().c`, or of what `a` was set to. */
  rootOf(value: Value | undefined, depth = 0): Meaning | undefined {
    if (!value || depth > DEEPEST) return undefined;
    const { node, scope } = value;
    const meaning = this.meaningOf(value);
    if (meaning) return meaning.kind === 'variable' ? this.rootOf(meaning.values[0], depth + 1) : meaning;
    const inner = 'callee' in node ? node.callee : node.type === 'MemberExpression' ? node.object : outcomesOf(node)[0];
    return inner && this.rootOf({ node: inner, scope }, depth + 1);
  }

  /** What a call of one of the bundle's functions may return. */
  #results({ node, scope }: Value, depth: number): Value[] {
    if (node.type !== 'CallExpression') return [];
    const called = this.definitionOf({ node: node.callee, scope }, depth);
    if (!called || !isFunction(called.node)) return [];
    const self = node.callee.type === 'MemberExpression' ? { node: node.callee.object, scope } : undefined;
    const given = node.arguments.map((one) => ({ node: one, scope }));
    const inner = enter(called, given, scope.owner, self);
    const { body } = called.node;
    const returned =
      body.type === 'BlockStatement'
        ? ownNodes(body).flatMap((one) => (one.type === 'ReturnStatement' && one.argument ? one.argument : []))
        : [body];
    return returned.map((one) => ({ node: one, scope: inner }));
  }

  /** The getter or setter that a use of a property runs. */
  accessorOf(member: MemberExpression, scope: Scope, kind: 'get' | 'set'): Value | undefined {
    return this.#member(member, scope, 0, kind);
  }

  /** What a property was set to in the object literal or class that it comes from, or else its accessor of one `kind`. */
  #member(member: MemberExpression, scope: Scope, depth: number, kind?: 'get' | 'set'): Value | undefined {
    const name = propertyOf(member);
    let holder = name ? this.definitionOf({ node: member.object, scope }, depth) : undefined;
    const self = holder;
    const isInstance = holder?.node.type === 'NewExpression';
    if (holder?.node.type === 'NewExpression')
      holder = this.definitionOf({ ...holder, node: holder.node.callee }, depth);
    for (; holder && depth <= DEEPEST; depth++) {
      const { node } = holder;
      if (isFunction(node)) return isInstance && !kind ? loweredMethod(holder, name ?? '') : undefined;
      const members = isClass(node) ? node.body.body : node.type === 'ObjectExpression' ? node.properties : [];
      for (const one of members) {
        if (!('key' in one) || keyName(one.key, one.computed) !== name || !one.value) continue;
        if (kind && !('kind' in one && one.kind === kind)) continue;
        if (!('static' in one)) return { node: one.value, scope: holder.scope };
        if (one.static !== isInstance) return { node: one.value, scope: { ...holder.scope, self } };
      }
      if (!isClass(node) || !node.superClass) return undefined;
      holder = this.definitionOf({ node: node.superClass, scope: holder.scope }, depth + 1);
    }
    return undefined;
  }
}
