import type { Node, Program } from 'estree';
import { childrenOf, isFunction, targetsOf } from '../../../base/ast';
import { linksOf, type Link, type Links } from '../../../base/module-links';
import type { Graph } from './graph';

/** An expression, with the scope that gives its names their meaning. */
export interface Value {
  node: Node;
  scope: Scope;
  /** The value is something inside the expression, as after destructuring. */
  isPart?: boolean;
}

/** The variables of a module, or of one call of a function. A block's variables count as its function's. */
export interface Scope {
  module: ParsedModule;
  /** The module whose loading made this scope. State that is kept here belongs to it. */
  owner: string;
  /** Every value that each variable is given. */
  variables: Map<string, Value[]>;
  parent?: Scope;
  self?: Value;
}

export interface ParsedModule extends Links {
  code: string;
  ast: Program;
  scope: Scope;
}

/** What a name stands for. */
export type Meaning =
  | { kind: 'variable'; name: string; values: Value[]; owner: string }
  | { kind: 'namespace'; id: string }
  | { kind: 'package'; id: string }
  | { kind: 'global'; name: string };

/** The nodes below one, but for those inside a further function. */
export function ownNodes(node: Node, found: Node[] = []): Node[] {
  for (const child of childrenOf(node)) {
    found.push(child);
    if (!isFunction(child)) ownNodes(child, found);
  }
  return found;
}

export function topLevelAwaitIn(ast: Node): Node | undefined {
  return ownNodes(ast).find(
    (node) => node.type === 'AwaitExpression' || (node.type === 'ForOfStatement' && node.await),
  );
}

export function declare({ variables }: Scope, pattern: Node | null, value?: Value): void {
  const isWhole = pattern?.type === 'Identifier' || pattern?.type === 'AssignmentPattern';
  for (const target of targetsOf(pattern)) {
    if (target.type !== 'Identifier') continue;
    const given = value ? [isWhole ? value : { ...value, isPart: true }] : [];
    variables.set(target.name, [...(variables.get(target.name) ?? []), ...given]);
  }
}

/** Fills a scope with the variables that a module or function declares. */
export function declareAll(scope: Scope, body: Node): void {
  const nodes = ownNodes(body);
  for (const node of nodes) {
    if (node.type === 'VariableDeclarator') declare(scope, node.id, node.init ? { node: node.init, scope } : undefined);
    else if (node.type === 'FunctionDeclaration' || node.type === 'ClassDeclaration')
      declare(scope, node.id, { node, scope });
    else if (node.type === 'CatchClause') declare(scope, node.param);
    else if (node.type === 'ForOfStatement' && node.left.type === 'VariableDeclaration')
      declare(scope, node.left.declarations[0]?.id ?? null, { node: node.right, scope, isPart: true });
  }
  for (const node of nodes) {
    if (node.type === 'AssignmentExpression' && node.left.type === 'Identifier')
      scope.variables.get(node.left.name)?.push({ node: node.right, scope });
  }
}

function parseModule(graph: Graph, id: string, code: string): ParsedModule {
  const ast = graph.parse(code);
  const links = linksOf(ast, (_, at) => graph.modules.get(id)?.imports[at] ?? '');
  const module = { code, ast, ...links } as ParsedModule;
  const scope: Scope = (module.scope = { module, owner: id, variables: new Map() });
  declareAll(scope, ast);
  for (const node of ast.body) {
    if (node.type === 'ExportDefaultDeclaration')
      scope.variables.set('default', [{ node: node.declaration as Node, scope }]);
  }
  return module;
}

/** Follows names through scopes, imports and re-exports. A module is parsed when a name first leads to it. */
export class Names {
  readonly #parsed = new Map<string, ParsedModule>();

  constructor(private readonly graph: Graph) {}

  /** Undefined for a package. */
  module(id: string): ParsedModule | undefined {
    const code = this.graph.modules.get(id)?.code;
    if (code !== undefined && !this.#parsed.has(id)) this.#parsed.set(id, parseModule(this.graph, id, code));
    return this.#parsed.get(id);
  }

  meaningOf(name: string, scope: Scope, seen?: Set<string>): Meaning {
    for (let at: Scope | undefined = scope; at; at = at.parent) {
      const values = at.variables.get(name);
      if (values) return { kind: 'variable', name, values, owner: at.owner };
    }
    const link = scope.module.imports.get(name);
    return link ? this.exportOf(link, seen) : { kind: 'global', name };
  }

  /** An export that cannot be found, as of a CommonJS module, is a variable of that module with no known value. */
  exportOf(link: Link, seen = new Set<string>()): Meaning {
    return this.#find(link, seen) ?? { kind: 'variable', name: link.name, values: [], owner: link.id };
  }

  #find({ id, name }: Link, seen: Set<string>): Meaning | undefined {
    const module = this.module(id);
    if (!module) return { kind: 'package', id };
    if (name === '*') return { kind: 'namespace', id };
    if (seen.has(`${id}\n${name}`)) return undefined;
    seen.add(`${id}\n${name}`);
    const target = module.exports.get(name);
    if (target)
      return typeof target === 'string' ? this.meaningOf(target, module.scope, seen) : this.#find(target, seen);
    let inPackage: Meaning | undefined;
    for (const star of module.stars) {
      const found = this.#find({ id: star, name }, seen);
      if (found && found.kind !== 'package') return found;
      inPackage ??= found;
    }
    return inPackage;
  }
}
