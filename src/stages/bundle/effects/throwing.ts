import type {
  BlockStatement,
  CallExpression,
  Class,
  Function as FunctionNode,
  NewExpression,
  Node,
  Program,
  VariableDeclarator,
} from 'estree';
import { childrenOf, spanOf } from '../../../base/ast';
import { boundBy, countNames, isFunction, pathOf } from '../../../base/walk';
import { BUILT_IN, CHANGES_ARGUMENT } from './built-ins';
import { isLaterArgument, misreadPart } from './simplified';

const HOLDS_STATEMENTS = new Set(['Program', 'BlockStatement', 'StaticBlock', 'SwitchCase']);

const IS_STATEMENT = /Statement|Declaration|SwitchCase/;

/** An expression without this holds no statement, and nothing that simplified.ts looks for. */
const MAY_HOLD_MORE = /\{|\]\s*[=/]|=>|\bdelete\b|\btypeof\s*[(/]/;

/** Where a node stands. */
interface Place {
  node: Node;
  /** The innermost function, or else the module. */
  scope: Node;
  isInTry: boolean;
  /** Another statement can be put after it. */
  isInList: boolean;
  /** It is in an argument of a call, other than the first. */
  isInLaterArgument: boolean;
}

export interface Throwing {
  /** Expressions whose value nothing uses, and which may throw, iterate or run a getter. */
  values: Node[];
  /** Declarations whose variables nothing uses, and whose value, pattern, parent class or keys may do the same. */
  unused: [statement: Node, names: string[]][];
  /** Destructurings that have no variables. */
  emptyPatterns: VariableDeclarator[];
  /** Classes that have their name from a variable that may be dropped, and that run code which may read that name. */
  anonymous: [name: string, node: Node][];
  /** Expressions that would mean something else once a tool has simplified them. */
  misread: Node[];
  /** The module and each block in it, which the search has met anyway. */
  blocks: (Program | BlockStatement)[];
}

function callsBuiltIn({ callee }: CallExpression | NewExpression): boolean {
  if (callee.type === 'MemberExpression' && /Literal$/.test(callee.object.type)) return true;
  const path = pathOf(callee);
  const [root = '', ...members] = path.split('.');
  return (
    BUILT_IN.test(root) && members.length < 2 && !CHANGES_ARGUMENT.test(path) && !/\.(call|apply|construct)$/.test(path)
  );
}

/** A parent has to be a class, and a computed key is turned into text. */
function mayThrowAsDefined({ superClass, body }: Class): boolean {
  const isPlain = (key: Node): boolean => key.type === 'Literal' || /^Symbol\.\w+$/.test(pathOf(key));
  return Boolean(superClass) || body.body.some((one) => 'computed' in one && one.computed && !isPlain(one.key));
}

/** The parts of an unused value that tools take to do nothing, though they may. `own` names further such functions. */
function riskyParts(node: Node | null | undefined, own: ReadonlySet<string>): Node[] {
  const within = (...parts: (Node | null | undefined)[]): Node[] => parts.flatMap((part) => riskyParts(part, own));
  const isLiteral = (part: Node): boolean => part.type === 'Literal';
  switch (node?.type) {
    case 'CallExpression':
    case 'NewExpression':
      return callsBuiltIn(node) || own.has(pathOf(node.callee)) ? [node] : [];
    case 'BinaryExpression':
      if (node.operator === '===' || node.operator === '!==') return within(node.left, node.right);
      return [node];
    case 'UnaryExpression':
      if (/^[-+~]$/.test(node.operator)) return isLiteral(node.argument) ? [] : [node];
      return node.operator === 'delete' ? [] : within(node.argument);
    case 'TemplateLiteral':
      return node.expressions.every(isLiteral) ? [] : [node];
    case 'ArrayExpression':
      return node.elements.some((one) => one?.type === 'SpreadElement') ? [node] : within(...node.elements);
    case 'ObjectExpression': {
      const values = node.properties.flatMap((one) => (one.type === 'Property' && !one.computed ? one.value : []));
      return values.length < node.properties.length ? [node] : within(...values);
    }
    case 'ClassExpression':
      return mayThrowAsDefined(node) ? [node] : [];
    case 'SequenceExpression':
      return within(...node.expressions);
    case 'LogicalExpression':
      // Its left side is a test, which stays for as long as the right side does.
      return within(node.right);
    case 'ConditionalExpression':
      return within(node.consequent, node.alternate);
    case 'ChainExpression':
      return within(node.expression).length > 0 ? [node] : [];
    default:
      return [];
  }
}

/** The module's functions that do no more than return such a value, as `(text) => new RegExp(text)` does. */
function thinWrappers({ body }: Program): Set<string> {
  const names = new Set<string>();
  const consider = (id: Node | null, { body: inner }: FunctionNode): void => {
    const [first] = inner.type === 'BlockStatement' ? inner.body : [];
    const result = first?.type === 'ReturnStatement' ? first.argument : inner;
    if (id?.type === 'Identifier' && riskyParts(result, names).length > 0) names.add(id.name);
  };
  for (const statement of body) {
    const node = statement.type === 'ExportNamedDeclaration' ? statement.declaration : statement;
    if (node?.type === 'FunctionDeclaration') consider(node.id, node);
    if (node?.type !== 'VariableDeclaration') continue;
    for (const { id, init } of node.declarations) if (init && isFunction(init)) consider(id, init);
  }
  return names;
}

/** Whether a class without a name runs code as it is defined. The compiler's decorators read its name then. */
function mayReadItsName(node: Node): boolean {
  return node.type === 'ClassExpression' && !node.id && node.body.body.some(({ type }) => type === 'StaticBlock');
}

/** Finds the code that can only be there to throw or to iterate, such as `new RegExp(text);` and `[...value];`. */
export function findThrowing(ast: Program, code: string): Throwing {
  const found: Throwing = { values: [], unused: [], emptyPatterns: [], anonymous: [], misread: [], blocks: [] };
  const wrappers = thinWrappers(ast);
  const counts = new Map<Node, Map<string, number>>();
  const isUnused = (id: Node, scope: Node): boolean => {
    if (!counts.has(scope)) counts.set(scope, countNames(scope));
    return boundBy(id).every((name) => counts.get(scope)?.get(name) === 1);
  };
  const stack: Place[] = [{ node: ast, scope: ast, isInTry: false, isInList: false, isInLaterArgument: false }];
  for (let place = stack.pop(); place; place = stack.pop()) {
    const { node, scope, isInTry, isInList, isInLaterArgument } = place;
    if (node.type === 'Program' || node.type === 'BlockStatement') found.blocks.push(node);
    const misread = misreadPart(node, isInLaterArgument, ast, code);
    if (misread) found.misread.push(misread);
    if (node.type === 'ExpressionStatement') {
      // A bare name throws if its variable is not yet set.
      const isProbe = isInTry && node.expression.type === 'Identifier';
      found.values.push(...(isProbe ? [node.expression] : riskyParts(node.expression, wrappers)));
    } else if (node.type === 'ClassDeclaration') {
      if (isInList && mayThrowAsDefined(node) && isUnused(node.id, scope)) found.unused.push([node, boundBy(node)]);
    } else if (node.type === 'VariableDeclaration') {
      for (const declarator of node.declarations) {
        const { id, init } = declarator;
        if (init && id.type === 'Identifier' && mayReadItsName(init)) {
          // If the class uses its variable, to name it would change what that means. So the variable is kept.
          if (!countNames(init).has(id.name)) found.anonymous.push([id.name, init]);
          else if (isInList && (isInTry || scope !== ast)) found.unused.push([node, [id.name]]);
        }
        const isRisky = init && (id.type !== 'Identifier' || riskyParts(init, wrappers).length > 0);
        if (!isInList || !isRisky || !isUnused(id, scope)) continue;
        if (boundBy(id).length > 0) found.unused.push([node, boundBy(id)]);
        else found.emptyPatterns.push(declarator);
      }
    }
    for (const child of childrenOf(node)) {
      if (child.type === 'Identifier') continue;
      const { start, end } = spanOf(child);
      if (!IS_STATEMENT.test(child.type) && !MAY_HOLD_MORE.test(code.slice(start, end))) continue;
      const opensTry = node.type === 'TryStatement' && child === node.block;
      stack.push({
        node: child,
        scope: isFunction(node) ? node : scope,
        isInTry: isInTry || opensTry,
        isInList: HOLDS_STATEMENTS.has(node.type),
        isInLaterArgument: isLaterArgument(child, node) || (isInLaterArgument && !isFunction(node)),
      });
    }
  }
  return found;
}
