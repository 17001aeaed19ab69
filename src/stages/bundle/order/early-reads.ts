import type { Node } from 'estree';
import { childrenOf, isFunction, spanOf } from '../../../base/ast';
import { hoistedIn } from '../../../base/walk';
import { hasCycle, ordersOf, runOrder, stillToRun, type Graph } from './graph';
import { ownNodes, type Names, type Scope, type Value } from './scopes';
import { Values, enter, isClass } from './values';

/** The code at `at` in `reader` reads the variable `name` of `owner`, which in a cycle of imports has not yet run. */
export interface EarlyRead {
  reader: string;
  at: number;
  owner: string;
  /** `*` is its namespace. */
  name: string;
}

/** `if (hasRequiredX) return x;`, with which the `commonjs` plugin starts a module. The first call gets past it. */
const isRequireGuard = (node: Node): boolean =>
  node.type === 'IfStatement' && node.test.type === 'Identifier' && node.test.name.startsWith('hasRequired');

/** The parts of a node that run whenever it does. A read that may not happen is no fault of the sources. */
export function sureParts(node: Node): (Node | null | undefined)[] {
  if (isFunction(node)) return [];
  if (isClass(node)) {
    const ofMembers = node.body.body.flatMap((one): ReturnType<typeof sureParts> =>
      one.type === 'StaticBlock' ? [one] : [one.computed ? one.key : null, one.static ? one.value : null],
    );
    return [node.superClass, ...ofMembers];
  }
  switch (node.type) {
    case 'BlockStatement': {
      const mayLeave = (one: Node): boolean =>
        !isFunction(one) &&
        !isRequireGuard(one) &&
        [one, ...ownNodes(one)].some(
          ({ type }) =>
            /^(Return|Break|Continue)Statement$/.test(type) ||
            (type === 'ThrowStatement' && one.type !== 'TryStatement'),
        );
      const last = node.body.findIndex(mayLeave);
      return last < 0 ? node.body : node.body.slice(0, last + 1);
    }
    case 'IfStatement':
    case 'ConditionalExpression':
    case 'WhileStatement':
      return [node.test];
    case 'ForStatement':
      return [node.init, node.test];
    case 'ForInStatement':
    case 'ForOfStatement':
      return [node.right];
    case 'SwitchStatement':
      return [node.discriminant];
    case 'TryStatement':
      return [node.block, node.finalizer];
    case 'LogicalExpression':
    case 'AssignmentPattern':
      return [node.left];
    case 'AssignmentExpression':
      return /^(&&|\|\||\?\?)=$/.test(node.operator) ? [node.left] : [node.left, node.right];
    case 'MemberExpression':
      return [node.object, node.computed ? node.property : null];
    case 'Property':
      return [node.computed ? node.key : null, node.value];
    case 'LabeledStatement':
      return [node.body];
    case 'ExportNamedDeclaration':
      return [node.declaration];
    default:
      return /^(ImportDeclaration|ExportAll|Meta|Break|Continue)/.test(node.type) ? [] : childrenOf(node);
  }
}

/** Finds what one module is sure to read, while it loads, of the modules that run after it. */
class Reads {
  readonly #values: Values;
  readonly #entered = new Set<Node>();

  constructor(
    private readonly names: Names,
    private readonly reader: string,
    private readonly isLater: (id: string) => boolean,
    private readonly hoists: boolean,
  ) {
    this.#values = new Values(names);
  }

  firstIn(node: Node | null | undefined, scope: Scope): EarlyRead | undefined {
    if (!node) return undefined;
    const meaning = this.#values.meaningOf({ node, scope });
    if (meaning) {
      const place = { reader: scope.module.scope.owner, at: spanOf(node).start };
      if (meaning.kind === 'namespace')
        return this.isLater(meaning.id) ? { ...place, owner: meaning.id, name: '*' } : undefined;
      if (meaning.kind !== 'variable' || !this.isLater(meaning.owner)) return undefined;
      const { owner, name, values } = meaning;
      return this.hoists && this.#isHoisted(owner, name, values) ? undefined : { ...place, owner, name };
    }
    for (const part of sureParts(node)) {
      const found = this.firstIn(part, scope);
      if (found) return found;
    }
    if (node.type !== 'CallExpression' && node.type !== 'NewExpression') return undefined;
    const called = this.#values.definitionOf({ node: node.callee, scope });
    if (!called || !isFunction(called.node) || called.node.async || called.node.generator) return undefined;
    if (this.#entered.has(called.node)) return undefined;
    this.#entered.add(called.node);
    const given = node.arguments.map((one) => ({ node: one, scope }));
    return this.firstIn(called.node.body, enter(called, given, this.reader));
  }

  /** A declared function is there before any module runs. So is a `var` with no first value, as for a cache. */
  #isHoisted(owner: string, name: string, [first]: readonly Value[]): boolean {
    const module = this.names.module(owner);
    if (!module?.scope.variables.has(name) || first?.node.type === 'FunctionDeclaration') return true;
    const isGiven = (node: Node): boolean => node.type === 'VariableDeclarator' && node.init === first?.node;
    return hoistedIn(module.ast).includes(name) && !(first && ownNodes(module.ast).some(isGiven));
  }
}

/** Each top-level statement that reads a variable too soon. Only the modules of a cycle are parsed. */
export function earlyReads(graph: Graph, names: Names, { hoists = true } = {}): EarlyRead[] {
  if (!hasCycle(graph)) return [];
  const found: EarlyRead[] = [];
  for (const order of stillToRun(graph, ordersOf(graph)).values()) {
    const places = new Map(order.map((id, at) => [id, at]));
    // A module is in a cycle if it leads to one that runs after it. All other importers have been seen by then.
    const importers = new Map(order.map((id) => [id, [] as string[]]));
    for (const id of order) for (const one of graph.modules.get(id)?.imports ?? []) importers.get(one)?.push(id);
    const seen = new Set<string>();
    const inCycles = order.toReversed().flatMap((last) => {
      const before = runOrder([last], (id) => importers.get(id) ?? [], seen);
      return before.filter((id) => id !== last);
    });
    for (const reader of inCycles) {
      const module = names.module(reader);
      const isLater = (id: string): boolean => (places.get(id) ?? -1) > (places.get(reader) ?? 0);
      for (const statement of module?.ast.body ?? []) {
        const read = module && new Reads(names, reader, isLater, hoists).firstIn(statement, module.scope);
        // A plugin's own module has no lines, so there the read itself is named.
        if (read) found.push(/^\0|\?commonjs-/.test(reader) ? read : { ...read, reader, at: spanOf(statement).start });
      }
    }
  }
  return found;
}
