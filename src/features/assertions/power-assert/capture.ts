import { types as t, type NodePath } from '@babel/core';
import { isMember, keyName } from '../calls/origin';
import type { Recorder } from './runtime/recorder';
import { cellOf, withoutTypes, type WrittenCall } from './written';

type Link = t.MemberExpression | t.OptionalMemberExpression | t.CallExpression | t.OptionalCallExpression;
/** A compiled node, and the written one that it comes from, if they still have the same shape. */
type Pair<Node = t.Expression> = [compiled: Node, written: t.Node | undefined];

const isCall = (node: t.Node | undefined): node is t.CallExpression | t.OptionalCallExpression =>
  t.isCallExpression(node) || t.isOptionalCallExpression(node);
const isChain = (node: t.Node): boolean => t.isOptionalMemberExpression(node) || t.isOptionalCallExpression(node);
const isLink = (node: t.Node | undefined): node is Link => isMember(node) || isCall(node);
const innerOf = (link: Link): t.Expression => (isMember(link) ? link.object : link.callee) as t.Expression;

/** Its text says all that its value would. */
function isSelfEvident(node: t.Node): boolean {
  if (t.isTemplateLiteral(node)) return node.expressions.length === 0;
  if (t.isUnaryExpression(node, { operator: '-' })) return t.isLiteral(node.argument);
  return (
    t.isLiteral(node) ||
    t.isArrayExpression(node) ||
    t.isObjectExpression(node) ||
    t.isSequenceExpression(node) ||
    (t.isIdentifier(node) && /^(undefined|NaN|Infinity)$/.test(node.name))
  );
}

/** Whether the compiler kept a node as it was written, so that their children answer to each other. */
function isSameShape(compiled: t.Node, written: t.Node): boolean {
  if (compiled.type !== written.type) return t.isYieldExpression(compiled) && t.isAwaitExpression(written);
  const [a, b] = [compiled, written] as unknown as Record<string, unknown>[];
  return ['operator', 'computed', 'arguments', 'elements', 'expressions', 'properties'].every((key) => {
    const [mine, theirs] = [a?.[key], b?.[key]];
    return Array.isArray(mine) && Array.isArray(theirs) ? mine.length === theirs.length : mine === theirs;
  });
}

/** The children that are evaluated for their value, and for nothing else. Assignment targets and callees are not. */
function operandKeys(node: t.Node): string[] {
  switch (node.type) {
    case 'BinaryExpression':
    case 'LogicalExpression':
      return ['left', 'right'];
    case 'ConditionalExpression':
      return ['test', 'consequent', 'alternate'];
    case 'UnaryExpression':
      return node.operator === 'delete' ? [] : ['argument'];
    case 'AwaitExpression':
    case 'YieldExpression':
    case 'SpreadElement':
      return ['argument'];
    case 'AssignmentExpression':
      return ['right'];
    case 'SequenceExpression':
    case 'TemplateLiteral':
      return ['expressions'];
    case 'ArrayExpression':
      return ['elements'];
    case 'ObjectExpression':
      return ['properties'];
    case 'ObjectProperty':
      // Spelled out, `{ __proto__ }` would set the prototype.
      if (node.shorthand && t.isIdentifier(node.key, { name: '__proto__' })) return [];
      return node.computed ? ['key', 'value'] : ['value'];
    case 'MemberExpression':
    case 'OptionalMemberExpression':
      return node.computed ? ['property'] : [];
    case 'CallExpression':
    case 'OptionalCallExpression':
    case 'NewExpression':
      return ['arguments'];
    default:
      return [];
  }
}

/** Rewrites the operands of one assertion, so that each part hands its value to the recorder on its way. */
export class Capture {
  #comparisons = 0;

  constructor(
    private readonly recorder: t.Identifier,
    private readonly call: WrittenCall,
    private readonly scope: NodePath['scope'],
  ) {}

  member(name: keyof Recorder): t.Expression {
    return t.memberExpression(t.cloneNode(this.recorder), t.identifier(name));
  }

  invoke(name: keyof Recorder, ...args: t.Expression[]): t.Expression {
    return t.callExpression(this.member(name), args);
  }

  /** Marks two expressions as compared with each other, for a diff. */
  compared(left: t.Expression, right: t.Expression): [t.Expression, t.Expression] {
    const index = this.#comparisons++;
    return [this.invoke('side', left, t.numericLiteral(index)), this.invoke('side', right, t.numericLiteral(index))];
  }

  /** An operand, or a spread element or a property that holds some. It is changed in place. */
  operand<Node extends t.Node>(compiled: Node, typed: t.Node | null | undefined): Node | t.Expression {
    const written = typed ? withoutTypes(typed) : undefined;
    // Inside a call, an anonymous function would no longer take its name from its place.
    if (!written || t.isFunction(compiled) || t.isClass(compiled) || t.isSuper(compiled)) return compiled;
    if (isLink(compiled) && isSameShape(compiled, written)) return this.#chain(compiled, written);
    if (isSameShape(compiled, written)) this.#children(compiled, written);
    return t.isExpression(compiled) ? this.#record(compiled, written) : compiled;
  }

  #record(value: t.Expression, written: t.Node | undefined): t.Expression {
    if (!written || isSelfEvident(written)) return value;
    return this.invoke('at', value, ...cellOf(this.call, written).map((index) => t.numericLiteral(index)));
  }

  #isGlobal(node: t.Node): node is t.Identifier {
    return t.isIdentifier(node) && node.name !== this.recorder.name && !this.scope.getBinding(node.name);
  }

  #children(compiled: t.Node, written: t.Node): void {
    // Only `typeof` may name a variable that does not exist.
    if (t.isUnaryExpression(compiled, { operator: 'typeof' }) && this.#isGlobal(compiled.argument)) return;
    const [mine, theirs] = [compiled, written] as unknown as Record<string, t.Node | (t.Node | null)[] | null>[];
    for (const key of operandKeys(compiled)) {
      const [child, source] = [mine?.[key], [theirs?.[key]].flat()];
      if (!mine || !child) continue;
      if (t.isObjectProperty(compiled)) compiled.shorthand = false;
      mine[key] = Array.isArray(child)
        ? child.map((one, index) => one && this.operand(one, source[index]))
        : this.operand(child, source[0]);
    }
    if (t.isBinaryExpression(compiled) && /^===?$/.test(compiled.operator) && t.isExpression(compiled.left))
      [compiled.left, compiled.right] = this.compared(compiled.left, compiled.right);
  }

  /** `process.env.A`, `import.meta.url` and the like, which later steps replace, and have to find whole. */
  #isGlobalName(node: t.Node): boolean {
    if (!isMember(node)) return t.isMetaProperty(node) || this.#isGlobal(node);
    return keyName(node.property, node.computed) !== undefined && this.#isGlobalName(node.object);
  }

  /** A module as one object. Using it as a value would keep all its exports from being shaken out. */
  #isNamespace(node: t.Node): boolean {
    const declaration = t.isIdentifier(node) ? this.scope.getBinding(node.name)?.path : undefined;
    if (!declaration || !t.isImportDeclaration(declaration.parent)) return false;
    const isPackage = !declaration.parent.source.value.startsWith('.');
    return (
      declaration.node.type === 'ImportNamespaceSpecifier' || (isPackage && declaration.isImportDefaultSpecifier())
    );
  }

  /** The start of `a.b().c`. As a callee it may carry a `this`, or be `eval`, and then it has to stay as it is. */
  #base([base, written]: Pair, first: Link): t.Expression {
    const staysBare = isCall(first)
      ? t.isIdentifier(base) || isMember(base) || t.isImport(base)
      : this.#isGlobalName(base) || this.#isNamespace(base);
    return staysBare ? base : this.operand(base, written);
  }

  #chain(last: Link, lastWritten: t.Node): t.Expression {
    const links: Pair<Link>[] = [];
    let [node, written]: Pair = [last, lastWritten];
    while (isLink(node) && isLink(written) && isSameShape(node, written)) {
      // The parentheses of `(a?.b).c` end a chain.
      if (links[0] && isChain(node) && !isChain(links[0][0])) break;
      links.unshift([node, written]);
      [node, written] = [innerOf(node), withoutTypes(innerOf(written))];
    }
    const first = links[0]?.[0] ?? last;
    const isOpen = isChain(node) && isChain(first);
    return this.#follow(isOpen ? node : this.#base([node, written], first), links, isOpen);
  }

  /**
   * Adds links to `start`. Recording a value in the middle of an optional chain would cut the chain in two, so `a?.b`
   * becomes a condition. `f?.()` has to stay, for its `this`; the chain is then `open`, and is recorded at its end.
   */
  #follow(start: t.Expression, [pair, ...rest]: Pair<Link>[], open: boolean): t.Expression {
    if (!pair) return start;
    const [link, written] = pair;
    const extendsName = isMember(link) && this.#isGlobalName({ ...link, object: start });
    if (t.isOptionalMemberExpression(link) && link.optional && !extendsName) {
      const present = this.#follow(this.member('held'), [[{ ...link, optional: false }, written], ...rest], false);
      const absent = this.#record(t.buildUndefinedNode(), (rest.at(-1) ?? pair)[1]);
      return t.conditionalExpression(this.invoke('isAbsent', start), absent, present);
    }
    if (written) this.#children(link, written);
    const staysOpen = open || link.optional === true;
    const type = `${staysOpen ? 'Optional' : ''}${isMember(link) ? 'Member' : 'Call'}Expression`;
    const value = { ...link, type, extra: undefined, [isMember(link) ? 'object' : 'callee']: start } as Link;
    const next = rest[0]?.[0];
    const nameGoesOn = isMember(next) && this.#isGlobalName({ ...next, object: value });
    const isMethod = isMember(link) && isCall(next);
    const mayCut = !next || (isMember(next) && next.optional) || (!staysOpen && !isMethod);
    return this.#follow(mayCut && !nameGoesOn ? this.#record(value, written) : value, rest, staysOpen);
  }
}
