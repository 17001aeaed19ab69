import type { Node, Program } from 'estree';
import { isFunction } from '../../base/ast';
import { linksOf } from '../../base/module-links';
import { pathOf } from '../../base/walk';

/** The functions that an expression runs where it stands: `(function () {})()`, and the factory of a UMD file. */
function runInPlace(node: Node): Node[] {
  if (node.type === 'UnaryExpression') return runInPlace(node.argument);
  if (node.type !== 'CallExpression') return [];
  const { callee } = node;
  const called = callee.type === 'MemberExpression' && /\.(call|apply)$/.test(pathOf(callee)) ? callee.object : callee;
  return isFunction(called) ? [called, ...node.arguments].filter(isFunction) : [];
}

/** An assignment to an export, as the declaration that it would be in an ES module. */
function asDeclarations(node: Node): Node[] {
  if (node.type === 'SequenceExpression') return node.expressions.flatMap(asDeclarations);
  if (node.type !== 'AssignmentExpression') return [];
  let id: Node = node.left;
  while (id.type === 'MemberExpression') id = id.object;
  const declarations = [{ type: 'VariableDeclarator', id, init: node.right }];
  return [{ type: 'VariableDeclaration', kind: 'var', declarations } as Node, ...asDeclarations(node.right)];
}

/** The statements that run when a function does. */
function statementsOf(node: Node): Node[] {
  if (!isFunction(node) || node.body.type !== 'BlockStatement') return [node];
  return node.body.body.flatMap((statement) => {
    if (statement.type !== 'ExpressionStatement') return statement;
    const inner = runInPlace(statement.expression);
    return inner.length > 0 ? inner.flatMap(statementsOf) : [statement, ...asDeclarations(statement.expression)];
  });
}

/**
 * A CommonJS module is linked as a function that runs its code once. This puts that code back at the top level, where
 * its own variables count as state, and those that only tell whether it has run do not.
 */
export function unwrapped(ast: Program): Program {
  const wrapper = linksOf(ast).exports.get('__require');
  const body = ast.body.flatMap((node) =>
    node.type === 'FunctionDeclaration' && node.id.name === wrapper ? statementsOf(node) : node,
  );
  return { ...ast, body } as Program;
}
