import { template, types as t, type NodePath } from '@babel/core';
import { inDevelopment } from '../calls/environment';
import { callsIn, isCommonJs, isDiscarded, rewrite, type Program, type Rewritten } from '../calls/rewrite';
import { placeOf, tracer } from '../calls/source-positions';
import { Capture } from './capture';
import { matchCall, type Match } from './match';
import type { Pattern } from './patterns';
import { RUNTIME_ID, runtimeFunction } from './runtime';
import { linesOf, writtenCalls, type WrittenCall } from './written';

export interface InstrumentInput {
  /** Compiled JavaScript. */
  code: string;
  /** Leads from `code` to `original`. Undefined if they are the same. */
  map?: object | string;
  /** The text as it was written. */
  original: string;
  /** Relative to the project. Messages show it, and its extension says what language `original` is in. */
  file: string;
  patterns: readonly Pattern[];
  /**
   * For a build, each assertion goes behind the `NODE_ENV` check, and the map leads to `code`.
   * For Jest, the module stands alone, and the map leads to `original`.
   */
  host: 'build' | 'jest';
}

type Assertion = NodePath<t.CallExpression>;
type Owner = t.Function | t.StaticBlock | t.Program;
/** The variables that are yet to be declared. */
type Locals = Map<Owner, t.Identifier[]>;

/** Some consumers replace `process.env.NODE_ENV` wherever they see it, which would break a string that quotes it. */
function quoted(text: string): t.StringLiteral {
  const raw = JSON.stringify(text).replace(
    /\.(?=env\b)|[\u2028\u2029]/g,
    (one) => `\\u${one.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
  return { ...t.stringLiteral(text), extra: { raw, rawValue: text } };
}

function isInside(inner: t.Node, outer: t.Node): boolean {
  return (inner.start ?? 0) > (outer.start ?? 0) && (inner.end ?? 0) <= (outer.end ?? 0);
}

function suspends(nodes: readonly t.Node[]): boolean {
  let found = false;
  for (const node of nodes)
    t.traverseFast(node, (one) => void (found ||= t.isAwaitExpression(one) || t.isYieldExpression(one)));
  return found;
}

/** The call, made through the recorder, which adds what it has seen to the error. */
function recordedCall(call: Assertion, match: Match, written: WrittenCall, capture: Capture): t.Expression {
  const { callee, arguments: given } = t.cloneNode(call.node);
  const args = given.map((arg, index) =>
    index < match.operands ? capture.operand(arg, written.node.arguments[index]) : arg,
  ) as (t.Expression | t.SpreadElement)[];
  const [first, second] = args;
  if (match.compares && t.isExpression(first) && t.isExpression(second))
    args.splice(0, 2, ...capture.compared(first, second));

  if (match.isInvariant && t.isExpression(first) && !suspends(args.slice(1))) {
    // It stays a call of `invariant`, for extract-errors and dev-expression to find.
    const value = call.scope.generateUidIdentifier(`value${call.node.start}_`);
    const plain = t.inherits(t.callExpression(callee, [value, ...args.slice(1)]), t.removeComments({ ...call.node }));
    const body = isDiscarded(call) ? t.blockStatement([t.expressionStatement(plain)]) : plain;
    return capture.invoke('check', first, t.arrowFunctionExpression([t.cloneNode(value)], body));
  }
  const list = t.arrayExpression(args);
  if (!t.isMemberExpression(callee)) return capture.invoke('run', t.buildUndefinedNode(), callee as t.Expression, list);
  return capture.invoke(
    'run',
    capture.invoke('hold', callee.object),
    { ...callee, object: capture.member('held') },
    list,
  );
}

/**
 * Each evaluation has its own recorder, as assertions recurse and interleave. Its variable is a local of the function
 * around; parameters and class fields have no locals, but cannot `await` or `yield` either, so they get an arrow.
 */
function withRecorder(
  call: Assertion,
  name: t.Identifier,
  create: t.Expression,
  use: t.Expression,
  locals: Locals,
): t.Expression {
  const part = call.find(
    ({ parent, key }) => (t.isFunction(parent) || t.isProperty(parent)) && !t.isObjectProperty(parent) && key !== 'key',
  );
  if (part && part.key !== 'body') return t.callExpression(t.arrowFunctionExpression([name], use), [create]);
  const block = call.findParent((one) => one === part?.parentPath || one.isStaticBlock() || one.isProgram());
  const owner = block?.node as Owner;
  locals.set(owner, [...(locals.get(owner) ?? []), name]);
  return t.sequenceExpression([t.assignmentExpression('=', t.cloneNode(name), create), use]);
}

function declare(owner: Owner, names: readonly t.Identifier[]): void {
  const declaration = t.variableDeclaration(
    'var',
    names.map((name) => t.variableDeclarator(name)),
  );
  if (!t.isFunction(owner)) owner.body.unshift(declaration);
  else if (t.isBlockStatement(owner.body)) owner.body.body.unshift(declaration);
  else owner.body = t.blockStatement([declaration, t.returnStatement(owner.body)]);
}

/** A declaration is hoisted, and a bundler drops it when nothing calls it. */
function inlineRuntime(name: string, host: InstrumentInput['host']): t.Statement {
  const statement = template.statement.ast(runtimeFunction(name, host === 'jest'));
  return host === 'jest' ? t.addComment(statement, 'leading', ' istanbul ignore next ') : statement;
}

export function instrument({ code, map, original, file, patterns, host }: InstrumentInput): Rewritten | undefined {
  const change = (program: Program): boolean => {
    const assertions = callsIn(program).flatMap((call) => {
      const match = call.isCallExpression() && call.node.arguments.length > 0 && matchCall(call, patterns);
      return match ? [{ call: call as Assertion, match }] : [];
    });
    if (assertions.length === 0) return false;
    const [trace, findWritten] = [tracer(map), writtenCalls(original, file)];
    // Jest lets the factories of `jest.mock` use only those outer variables whose names begin with `mock`.
    const runtime = t.identifier(host === 'jest' ? 'mockPowerAssert' : program.scope.generateUid('powerAssert'));
    const locals: Locals = new Map();
    let findCompiled: typeof findWritten | undefined;

    for (const [index, { call, match }] of assertions.entries()) {
      const start = call.node.loc?.start ?? { line: 1, column: 0 };
      const position = trace(start);
      const written =
        findWritten(call.node, position) ?? (findCompiled ??= writtenCalls(code, 'compiled.js'))(call.node, start);
      if (!written) continue;
      // Functions inside this call are about to be copied.
      for (const [owner, names] of locals)
        if (isInside(owner, call.node) && locals.delete(owner)) declare(owner, names);
      const isDevelopment = host === 'build' ? inDevelopment(call) : undefined;
      // Given one name for all, Babel would count up from 1 each time to find a free one.
      const name = call.scope.generateUidIdentifier(`record${index}_`);
      const text = [placeOf(file, position), linesOf(written).join('\n')].map(quoted);
      const use = recordedCall(call, match, written, new Capture(name, written, call.scope));
      use.loc = call.node.loc;
      const recorded = withRecorder(call, name, t.callExpression(t.cloneNode(runtime), text), use, locals);
      call.replaceWith(isDevelopment ? t.conditionalExpression(isDevelopment, recorded, call.node) : recorded);
    }
    for (const [owner, names] of locals) declare(owner, names);
    if (host === 'jest' || isCommonJs(program)) program.node.body.push(inlineRuntime(runtime.name, host));
    else
      program.node.body.unshift(t.importDeclaration([t.importDefaultSpecifier(runtime)], t.stringLiteral(RUNTIME_ID)));
    return true;
  };
  const inputSourceMap = host === 'jest' && map ? (typeof map === 'string' ? JSON.parse(map) : map) : undefined;
  return rewrite(code, file, change, { inputSourceMap });
}
