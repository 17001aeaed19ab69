import type { CallExpression, Class, MemberExpression, Node, TaggedTemplateExpression } from 'estree';
import { childrenOf, isFunction, spanOf, targetsOf } from '../../../base/ast';
import { constantOf } from '../effects/constant-tests';
import { CALLS_BACK, CHANGES_ARGUMENT, CHANGES_RECEIVER, COMPUTES, ONLY_ASKS } from './known-calls';
import type { ParsedModule, Scope, Value } from './scopes';
import { WORLD, enter, isClass, outcomesOf, propertyOf, type Values } from './values';

/** The state that loading something uses. State is named by its owner: a module's id, a package's, or `WORLD`. */
export interface Effects {
  reads: Set<string>;
  /** With the offset of the first top-level statement that writes it. */
  writes: Map<string, number>;
}

const MARKED_PURE = /[#@]__PURE__\s*\*\/[\s(]*$/;

/** Walks the code that runs while one module loads, into every function of the bundle that it calls. */
class Walk {
  readonly effects: Effects = { reads: new Set(), writes: new Map() };
  /** The functions that each call has entered. Once is enough, and ends recursion. */
  readonly #entered = new Map<Node, Set<Node>>();
  statement = 0;

  constructor(
    private readonly values: Values,
    private readonly owner: string,
    private readonly keepsState: (specifier: string) => boolean,
  ) {}

  /** `isUsed` is false where the value is thrown away, so that a call there can only be meant for its effect. */
  visit(node: Node | null | undefined, scope: Scope, isUsed = true): void {
    if (!node || isFunction(node)) return;
    if (isClass(node)) return this.#defineClass(node, scope);
    switch (node.type) {
      case 'ImportDeclaration':
      case 'ExportAllDeclaration':
      case 'MetaProperty':
      case 'BreakStatement':
      case 'ContinueStatement':
        return;
      case 'ExportNamedDeclaration':
        return this.visit(node.declaration, scope);
      case 'Identifier':
        return this.#read({ node, scope });
      case 'MemberExpression':
        if (this.values.meaningOf({ node, scope })) return this.#read({ node, scope });
        if (node.computed) this.visit(node.property, scope);
        this.#access(node, scope, 'get');
        return this.visit(node.object, scope);
      case 'Property':
        if (node.computed) this.visit(node.key, scope);
        return this.visit(node.value, scope);
      case 'ExpressionStatement':
        return this.visit(node.expression, scope, false);
      case 'SequenceExpression':
        return node.expressions.forEach((one) => this.visit(one, scope, isUsed && one === node.expressions.at(-1)));
      case 'CallExpression':
      case 'NewExpression':
      case 'TaggedTemplateExpression':
        return this.#call(node, scope, isUsed);
      case 'AssignmentExpression':
        for (const target of targetsOf(node.left)) this.#assign(target, scope);
        return childrenOf(node).forEach((child) => this.visit(child, scope));
      case 'IfStatement':
      case 'ConditionalExpression': {
        const test = constantOf(node.test);
        if (test !== undefined) return this.visit(test ? node.consequent : node.alternate, scope, isUsed);
        break;
      }
      case 'UpdateExpression':
        this.#assign(node.argument, scope);
        break;
      case 'UnaryExpression':
        if (node.operator === 'delete') this.#assign(node.argument, scope);
        return this.visit(node.argument, scope, node.operator !== 'void');
      case 'ThrowStatement':
        // Inside a function it is a guard against misuse. Here it decides whether later modules run at all.
        if (!scope.parent) this.#write([WORLD]);
    }
    const passedOn = node.type === 'LogicalExpression' ? [node.right] : outcomesOf(node);
    for (const child of childrenOf(node)) this.visit(child, scope, isUsed || !passedOn.includes(child));
  }

  #write(owners: Iterable<string>): void {
    const { writes } = this.effects;
    for (const owner of owners) if (owner !== this.owner && !writes.has(owner)) writes.set(owner, this.statement);
  }

  #read(value: Value): void {
    const meaning = this.values.meaningOf(value);
    if (meaning?.kind === 'variable') {
      // A declared function is there before any module runs.
      const isHoisted = meaning.values.length === 1 && meaning.values[0]?.node.type === 'FunctionDeclaration';
      if (meaning.owner === this.owner || isHoisted) return;
    }
    for (const owner of this.values.ownersOf(value)) this.effects.reads.add(owner);
  }

  #access(node: MemberExpression, scope: Scope, kind: 'get' | 'set'): void {
    this.#run(node, this.values.accessorOf(node, scope, kind), [], { node: node.object, scope }, true);
  }

  #assign(target: Node, scope: Scope): void {
    if (target.type === 'MemberExpression') this.#access(target, scope, 'set');
    if (target.type === 'MemberExpression') return this.#write(this.values.ownersOf({ node: target.object, scope }));
    const meaning = this.values.meaningOf({ node: target, scope });
    this.#write([meaning?.kind === 'variable' ? meaning.owner : WORLD]);
  }

  #defineClass(node: Class & Node, scope: Scope): void {
    this.visit(node.superClass, scope);
    const inner = { ...scope, self: { node, scope } };
    for (const member of node.body.body) {
      if (member.type === 'StaticBlock') this.visit(member, inner);
      else if (member.computed) this.visit(member.key, scope);
      if (member.type === 'PropertyDefinition' && member.static) this.visit(member.value, inner);
    }
  }

  #call(node: CallExpression | TaggedTemplateExpression, scope: Scope, isUsed: boolean): void {
    let callee: Node = 'tag' in node ? node.tag : node.callee;
    let given = ('tag' in node ? node.quasi.expressions : node.arguments).map((one) => ({ node: one as Node, scope }));
    for (const one of [callee, ...given.map((value) => value.node)]) this.visit(one, scope);
    const { start } = spanOf(node);
    // The constructor of the class above is entered with the class.
    if (callee.type === 'Super' || MARKED_PURE.test(scope.module.code.slice(Math.max(0, start - 24), start))) return;

    let receiver = callee.type === 'MemberExpression' ? { node: callee.object as Node, scope } : undefined;
    if (callee.type === 'MemberExpression' && /^(call|apply)$/.test(propertyOf(callee) ?? ''))
      [callee, receiver, given] = [callee.object, given[0], given.slice(1)];
    const called = this.values.definitionOf({ node: callee, scope });
    const self = node.type === 'NewExpression' ? { node, scope } : receiver;
    if (called && (isFunction(called.node) || isClass(called.node))) this.#run(node, called, given, self, isUsed);
    else this.#callOutside(node, { node: callee, scope }, receiver, given, isUsed);
  }

  #run(call: Node, called: Value | undefined, given: Value[], self: Value | undefined, isUsed: boolean): void {
    const entered = this.#entered.get(call) ?? new Set();
    if (!called || entered.has(called.node)) return;
    this.#entered.set(call, entered.add(called.node));
    const { node, scope } = called;
    if (isFunction(node)) return this.visit(node.body, enter(called, given, this.owner, self), isUsed);
    if (!isClass(node)) return;
    const above = node.superClass ? this.values.definitionOf({ node: node.superClass, scope }) : undefined;
    this.#run(call, above, given, self, true);
    for (const member of node.body.body) {
      if (member.type === 'PropertyDefinition' && !member.static) this.visit(member.value, { ...scope, self });
      if (member.type === 'MethodDefinition' && member.kind === 'constructor')
        this.#run(call, { node: member.value, scope }, given, self, true);
    }
  }

  /** A call of something whose code cannot be seen. */
  #callOutside(call: Node, callee: Value, receiver: Value | undefined, given: Value[], isUsed: boolean): void {
    const { values } = this;
    const method = callee.node.type === 'MemberExpression' ? (propertyOf(callee.node) ?? '') : '';
    const root = values.rootOf(callee);
    const computes = root?.kind === 'global' && COMPUTES.test(root.name);
    const callBack = (item?: Value): void => {
      for (const one of given) this.#run(call, values.definitionOf(one), item ? [item] : [], undefined, true);
    };
    const holder = receiver && values.meaningOf(receiver);
    const isStatic = holder?.kind === 'global' && /^(Object|Reflect)$/.test(holder.name);

    if (isStatic && /Metadata$/.test(method)) return;
    if (isStatic && CHANGES_ARGUMENT.test(method)) return this.#write(values.ownersOf(given[0]));
    if (CHANGES_RECEIVER.test(method)) return this.#write(values.ownersOf(receiver));
    if (CALLS_BACK.test(method)) return callBack(receiver && { ...receiver, isPart: true });
    if (computes && call.type === 'NewExpression' && root.name === 'Promise') return callBack();
    if (computes && (isUsed || isStatic)) return;
    if (!isUsed) {
      this.#write([WORLD, ...[callee, ...given].flatMap((one) => [...values.ownersOf(one)])]);
      if (root?.kind === 'package') this.#write([root.id]);
      return callBack();
    }
    // A package's function that is called for its value may count its calls, but is taken to touch nothing else.
    if (root?.kind === 'package') return this.#write(this.keepsState(root.id) ? [root.id] : []);
    if (call.type === 'NewExpression' || ONLY_ASKS.test(method)) return;
    this.#write(values.ownersOf(callee));
  }
}

/** What a module reads and writes while it loads, apart from its own variables. */
export function loadEffects(
  values: Values,
  { ast, scope }: ParsedModule,
  keepsState: (specifier: string) => boolean,
): Effects {
  const walk = new Walk(values, scope.owner, keepsState);
  for (const statement of ast.body) {
    walk.statement = spanOf(statement).start;
    walk.visit(statement, scope);
  }
  return walk.effects;
}
