import type { Class, Function as FunctionNode, Node } from 'estree';
import { childrenOf } from '../../../base/ast';
import { boundBy, hoistedIn, keyName } from '../../../base/walk';
import { judge, makeCall } from './calls';
import { defineClass, defineFunction } from './functions';
import { contentsOf, union, type Scope, type Thing, type Value } from './things';
import { World } from './world';

/**
 * Runs the code that a bundle runs as it loads, without its values: it takes every branch, and follows only which
 * objects each variable and property may hold. That tells what each call changes, and whether it was there before.
 */
export class DryRun {
  readonly world = new World();

  /** Runs a statement of a chunk's top level. One that takes too long to follow is taken to do anything. */
  runTopLevel(statement: Node, scope: Scope): void {
    const { world } = this;
    if (world.budget.allow(() => this.evaluate(statement, scope))) return;
    world.running.length = 0;
    const anything = world.doAnything();
    for (const name of boundBy(statement)) scope.variables.set(name, { born: world.time, value: anything });
  }

  /** Makes the variables and functions that the statements of a block declare. With `body`, its `var`s too. */
  declare(statements: readonly Node[], scope: Scope, body?: Node): void {
    const lexical = statements.filter(
      (one) => one.type.endsWith('Declaration') && !('kind' in one && one.kind === 'var'),
    );
    for (const name of [...lexical.flatMap(boundBy), ...(body ? hoistedIn(body) : [])])
      if (!scope.variables.has(name)) scope.variables.set(name, { born: this.world.time, value: [] });
    for (const one of statements)
      if (one.type === 'FunctionDeclaration') this.bind(one.id, [defineFunction(this, one, scope)], scope, true);
  }

  /** Gives a value to a pattern, a variable or a property. To initialise a variable is no change. */
  bind(target: Node | null, value: Value, scope: Scope, isFirst: boolean): void {
    const { world } = this;
    if (target?.type === 'Identifier') {
      const variable = scope.find(target.name);
      if (!variable) return void world.doAnything();
      // Helpers replace themselves with the engine's own function when they first run.
      const replacesItself = variable.value.some((one) => one === world.running.at(-1));
      if (!isFirst && !replacesItself) world.changes.push(variable);
      variable.value = union(variable.value, value);
    } else if (target?.type === 'MemberExpression') {
      world.write(this.evaluate(target.object, scope), this.keyOf(target.property, target.computed, scope), value);
    } else if (target?.type === 'AssignmentPattern') {
      this.bind(target.left, union(value, this.evaluate(target.right, scope)), scope, isFirst);
    } else if (target?.type === 'RestElement') {
      this.bind(target.argument, [world.make('object', value)], scope, isFirst);
    } else if (target?.type === 'ArrayPattern') {
      for (const element of target.elements) this.bind(element, contentsOf(value), scope, isFirst);
    } else if (target?.type === 'ObjectPattern') {
      for (const one of target.properties) {
        if (one.type === 'RestElement') this.bind(one, contentsOf(value), scope, isFirst);
        else this.bind(one.value, world.read(value, this.keyOf(one.key, one.computed, scope)), scope, isFirst);
      }
    } else if (target?.type === 'VariableDeclaration') {
      for (const { id } of target.declarations) this.bind(id, value, scope, true);
    }
  }

  keyOf(key: Node, isComputed: boolean, scope: Scope): string | undefined {
    if (isComputed) this.evaluate(key, scope);
    return keyName(key, isComputed);
  }

  /** Puts a method, an accessor or a property on an object that is being made. */
  addMember(thing: Thing, kind: string, key: string | undefined, value: Value): void {
    if (kind === 'get' || kind === 'set') thing.accessors.set(`${kind} ${key}`, value);
    else if (key === '__proto__') thing.prototypes = value;
    else thing.add(key, value);
  }

  evaluate(node: Node | null | undefined, scope: Scope, isDiscarded = false): Value {
    if (!node) return [];
    const value = this.#evaluate(node, scope, isDiscarded);
    this.world.budget.spend(1 + value.length);
    return value;
  }

  #evaluate(node: Node, scope: Scope, isDiscarded: boolean): Value {
    const { world } = this;
    switch (node.type) {
      case 'Identifier':
        return scope.find(node.name)?.value ?? (node.name === 'undefined' ? [] : [world.global(node.name)]);
      case 'ThisExpression':
        return scope.find('this')?.value ?? [world.unknown];
      case 'Super':
        return scope.find('super')?.value ?? [world.unknown];
      case 'Literal':
        return 'regex' in node ? [world.make('collection')] : [];
      case 'MetaProperty':
        return [world.unknown];
      case 'MemberExpression':
        return world.read(this.evaluate(node.object, scope), this.keyOf(node.property, node.computed, scope));
      case 'ArrayExpression':
        return [world.make('collection', union(...node.elements.map((one) => this.evaluate(one, scope))))];
      case 'SpreadElement':
        return contentsOf(this.evaluate(node.argument, scope));
      case 'ObjectExpression': {
        const thing = world.make();
        for (const one of node.properties) {
          if (one.type === 'SpreadElement') thing.add(undefined, this.evaluate(one, scope));
          else
            this.addMember(thing, one.kind, this.keyOf(one.key, one.computed, scope), this.evaluate(one.value, scope));
        }
        return [thing];
      }
      case 'FunctionExpression':
      case 'ArrowFunctionExpression':
        return [defineFunction(this, node as FunctionNode, scope)];
      case 'ClassExpression':
        return [defineClass(this, node, scope)];
      case 'CallExpression':
      case 'NewExpression':
        return judge(world, node, scope, () => makeCall(this, node, node.callee, node.arguments, scope, isDiscarded));
      case 'TaggedTemplateExpression':
        return makeCall(
          this,
          node,
          node.tag,
          [{ type: 'Literal', value: '' }, ...node.quasi.expressions],
          scope,
          isDiscarded,
        );
      case 'AssignmentExpression': {
        const value = this.evaluate(node.right, scope);
        const old = node.operator === '=' ? [] : this.evaluate(node.left, scope);
        this.bind(node.left, value, scope, false);
        return union(old, value);
      }
      case 'UpdateExpression':
      case 'UnaryExpression':
        if (/^(\+\+|--|delete)$/.test(node.operator)) {
          const { argument } = node;
          this.bind(argument.type === 'ChainExpression' ? argument.expression : argument, [], scope, false);
        } else this.evaluate(node.argument, scope, node.operator === 'void');
        return [];
      case 'LogicalExpression':
        return union(this.evaluate(node.left, scope), this.evaluate(node.right, scope, isDiscarded));
      case 'ConditionalExpression':
        this.evaluate(node.test, scope);
        return union(
          this.evaluate(node.consequent, scope, isDiscarded),
          this.evaluate(node.alternate, scope, isDiscarded),
        );
      case 'SequenceExpression':
        return (
          node.expressions
            .map((one, at, all) => this.evaluate(one, scope, isDiscarded || at < all.length - 1))
            .at(-1) ?? []
        );
      case 'ChainExpression':
        return this.evaluate(node.expression, scope, isDiscarded);
      case 'AwaitExpression':
      case 'ImportExpression':
      case 'YieldExpression':
        // What happens meanwhile, or afterwards, is not followed.
        for (const child of childrenOf(node)) this.evaluate(child, scope);
        return world.doAnything();
      default:
        this.#execute(node, scope);
        return [];
    }
  }

  #execute(node: Node, scope: Scope): void {
    switch (node.type) {
      case 'FunctionDeclaration':
      case 'ImportDeclaration':
        return;
      case 'ExpressionStatement':
        return void this.evaluate(node.expression, scope, true);
      case 'ReturnStatement':
        return this.bind({ type: 'Identifier', name: 'return' }, this.evaluate(node.argument, scope), scope, true);
      case 'ClassDeclaration':
        return this.bind(node.id, [defineClass(this, node as Class, scope)], scope, true);
      case 'VariableDeclarator': {
        // A call may set the variable that it initialises, as those that statics.ts writes do.
        const fresh = boundBy(node.id)
          .flatMap((name) => scope.find(name) ?? [])
          .filter(({ value }) => value.length === 0);
        const born = this.world.time;
        for (const variable of fresh) variable.born = Infinity;
        this.bind(node.id, this.evaluate(node.init, scope), scope, true);
        for (const variable of fresh) variable.born = born;
        return;
      }
    }
    const children = childrenOf(node);
    const isLoop = /^(For|While|DoWhile)/.test(node.type);
    const inner = isLoop || /Block|SwitchStatement|Catch/.test(node.type) ? scope.child() : scope;
    if (inner !== scope)
      this.declare(node.type === 'SwitchStatement' ? node.cases.flatMap((one) => one.consequent) : children, inner);
    if (node.type === 'CatchClause')
      for (const name of boundBy(node.param))
        inner.variables.set(name, { born: this.world.time, value: [this.world.unknown] });
    if (node.type === 'ForOfStatement')
      this.bind(node.left, contentsOf(this.evaluate(node.right, scope)), inner, false);
    // The second round sees what the first has left in the variables.
    for (let round = isLoop ? 2 : 1; round > 0; round--) for (const child of children) this.evaluate(child, inner);
  }
}
