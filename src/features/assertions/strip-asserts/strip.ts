import { template, types as t, type NodePath } from '@babel/core';
import { inDevelopment, isProductionBranch } from '../calls/environment';
import { isMember, keyName, originOf } from '../calls/origin';
import { callsIn, isDiscarded, rewrite, type Call, type Rewritten } from '../calls/rewrite';
import type { Position } from '../calls/source-positions';
import { removeUnusedImports } from '../calls/unused-imports';
import { isForAssertions, outcomeOf, type Outcome } from './kinds';

export interface StripSettings {
  /** The specifiers by which this module imports `assertModules`. */
  modules: readonly string[];
  /** Keep the assertions, behind the `NODE_ENV` check. */
  guarded: boolean;
}

/** An expression that holds an assertion, and what production has in its place: `undefined`, unless it is given. */
interface Cut {
  site: NodePath;
  rest?: t.Expression;
}

function isIgnored(path: NodePath): boolean {
  const { parent, parentPath, key } = path;
  if (isDiscarded(path) || t.isUnaryExpression(parent, { operator: 'void' })) return true;
  if (!parentPath) return false;
  if (t.isSequenceExpression(parent)) return key !== parent.expressions.length - 1 || isIgnored(parentPath);
  if (t.isConditionalExpression(parent) || t.isLogicalExpression(parent))
    return key !== 'test' && key !== 'left' && isIgnored(parentPath);
  if (t.isForStatement(parent)) return key !== 'test';
  const user = t.isArrowFunctionExpression(parent) && key === 'body' ? parentPath.parent : undefined;
  return (
    t.isCallExpression(user) &&
    isMember(user.callee) &&
    keyName(user.callee.property, user.callee.computed) === 'forEach'
  );
}

/** The whole of `expect(a).to.equal(b)`, from its first call. */
function chainFrom(path: NodePath): NodePath {
  const continues = path.key === 'object' || (path.key === 'callee' && !t.isNewExpression(path.parent));
  return continues && path.parentPath ? chainFrom(path.parentPath) : path;
}

function cutFor(call: Call, outcome: Outcome): Cut | undefined {
  const [first] = call.node.arguments;
  if (outcome === 'wrapper') return t.isExpression(first) ? { site: call, rest: first } : undefined;
  const whole = outcome === 'unknown' ? chainFrom(call) : call;
  const site = whole.parentPath?.isAwaitExpression() ? whole.parentPath : whole;
  const { parent, parentPath, key } = site;
  const isFallback = t.isLogicalExpression(parent) && parent.operator !== '&&' && key === 'right';
  if (isFallback && parentPath && (outcome === 'never' || (outcome === 'unknown' && whole === call)))
    return { site: parentPath, rest: parent.left };
  if (isIgnored(site)) return { site };
  if (outcome === 'promise' && site === call) return { site, rest: template.expression.ast`Promise.resolve()` };
  return outcome === 'unknown' ? undefined : { site };
}

function apply({ site, rest }: Cut, guarded: boolean): void {
  const statement = !rest && site.parentPath?.isExpressionStatement() ? site.parentPath : undefined;
  const production = rest ?? t.buildUndefinedNode();
  if (guarded && !isProductionBranch(site)) {
    const test = inDevelopment(site);
    if (statement) statement.replaceWith(t.ifStatement(test, t.expressionStatement(site.node as t.Expression)));
    else site.replaceWith(t.conditionalExpression(test, site.node as t.Expression, t.cloneNode(production)));
  } else if (statement?.inList) statement.remove();
  else if (statement) statement.replaceWith(t.blockStatement([]));
  // `deprecate(a.b)()` must not become a method call.
  else
    site.replaceWith(
      site.key === 'callee' && isMember(rest) ? t.sequenceExpression([t.numericLiteral(0), rest]) : production,
    );
}

/** `kept` lists the calls that stay because the code around them needs their result. */
export function strip(
  code: string,
  file: string,
  { modules, guarded }: StripSettings,
): { result?: Rewritten; kept: Position[] } {
  const kept: Position[] = [];
  const listed = modules.map((specifier) => specifier.replace(/^node:/, ''));
  const result = rewrite(code, file, (program) => {
    const assertions = callsIn(program).flatMap((call) => {
      const origin = originOf(call.get('callee') as NodePath);
      const outcome = origin && outcomeOf(origin, listed);
      return outcome ? [{ call, outcome }] : [];
    });
    const removed = new Set(
      assertions.map(({ call, outcome }) => outcome !== 'wrapper' && cutFor(call, outcome) && call.node),
    );
    let changed = false;
    for (const { call, outcome } of assertions) {
      const cut = cutFor(call, outcome);
      if (cut) apply(cut, guarded);
      else if (call.node.loc && !call.findParent(({ node }) => removed.has(node as Call['node'])))
        kept.push(call.node.loc.start);
      changed ||= cut !== undefined;
    }
    return (!guarded && removeUnusedImports(program, (origin) => isForAssertions(origin, listed))) || changed;
  });
  return { result, kept };
}
