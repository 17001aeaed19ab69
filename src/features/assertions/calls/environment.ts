import { template, types as t, type NodePath } from '@babel/core';

/** The check that `replace`, or the consumer's bundler, settles. A local `process` around `at` makes way for it. */
export function inDevelopment(at: NodePath): t.Expression {
  for (let local = at.scope.getBinding('process'); local; local = at.scope.getBinding('process'))
    local.scope.rename('process');
  return template.expression.ast`process.env.NODE_ENV !== "production"`;
}

/** Whether an expression is the last part of `process.env.NODE_ENV !== 'production' ? a : b`. */
export function isProductionBranch({ parent, key, scope }: NodePath): boolean {
  if (!t.isConditionalExpression(parent) || key !== 'alternate' || scope.getBinding('process')) return false;
  const { test } = parent;
  return (
    t.isBinaryExpression(test, { operator: '!==' }) &&
    t.matchesPattern(test.left, 'process.env.NODE_ENV') &&
    t.isStringLiteral(test.right, { value: 'production' })
  );
}
