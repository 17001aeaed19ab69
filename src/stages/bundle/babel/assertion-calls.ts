import { types as t, type NodePath } from '@babel/core';

/** The packages whose function is known to take a condition and a message. */
const KNOWN_PACKAGES = /^((tiny-)?(invariant|warning)|fbjs\/lib\/(invariant|warning))(\.js)?$/;

export function isBoolean(node: t.Node): boolean {
  if (t.isLogicalExpression(node)) return isBoolean(node.left) && isBoolean(node.right);
  if (t.isBinaryExpression(node)) return (t.BOOLEAN_BINARY_OPERATORS as string[]).includes(node.operator);
  return t.isBooleanLiteral(node) || t.isUnaryExpression(node, { operator: '!' });
}

function isText(node: t.Node): boolean {
  if (t.isBinaryExpression(node, { operator: '+' })) return isText(node.left) || isText(node.right);
  if (t.isConditionalExpression(node)) return isText(node.consequent) && isText(node.alternate);
  return t.isStringLiteral(node) || t.isTemplateLiteral(node);
}

/** A value that is neither a test of anything nor text. */
function isObject(node: t.Node): boolean {
  return t.isObjectExpression(node) || t.isArrayExpression(node) || t.isNewExpression(node);
}

/** Whether an `if` ends its function's work: it leaves the function, or nothing follows it. */
function isFinal(statement: NodePath<t.IfStatement>): boolean {
  const { consequent } = statement.node;
  const last = t.isBlockStatement(consequent) ? consequent.body.at(-1) : consequent;
  const isResult = ({ node }: NodePath): boolean =>
    t.isReturnStatement(node) && (!node.argument || t.isIdentifier(node.argument));
  return t.isReturnStatement(last) || t.isThrowStatement(last) || statement.getAllNextSiblings().every(isResult);
}

/** Whether the truth of a value decides if its function does anything. To choose between two things is not that. */
function isTested({ key, parentPath: parent }: NodePath): boolean {
  if (parent?.isIfStatement()) return !parent.node.alternate && isFinal(parent);
  // It may hand both on, as to `console.assert`.
  if (parent?.isCallExpression()) return key === 0 && /assert|invariant|warning/i.test(parent.get('callee').toString());
  if (parent?.isLogicalExpression()) {
    const isUnused = parent.parentPath.isExpressionStatement() || parent.parentPath.isArrowFunctionExpression();
    return (key === 'left' && isUnused) || isTested(parent);
  }
  if (parent?.isBinaryExpression()) {
    const other = key === 'left' ? parent.node.right : parent.node.left;
    const isTruth = t.isBooleanLiteral(other) || t.isNullLiteral(other) || t.isIdentifier(other, { name: 'undefined' });
    return isTruth && isTested(parent);
  }
  return Boolean(parent?.isUnaryExpression({ operator: '!' }) && isTested(parent));
}

/** Whether a function acts only as its first parameter decides. Undefined if `definition` shows no function. */
export function testsFirstParameter(definition: NodePath): boolean | undefined {
  const path = definition.isVariableDeclarator() ? definition.get('init') : definition;
  if (!path.isFunction()) return undefined;
  const [first] = path.node.params;
  return t.isIdentifier(first) && Boolean(path.scope.getBinding(first.name)?.referencePaths.some(isTested));
}

/**
 * Whether a node calls one of `names` in the form `(condition, message)`. Any other call, such as `warning(error)`, is
 * of some other function that has the name, and so is a call of a parameter or an inner variable.
 */
export function isAssertion(node: t.Node, path: NodePath, names: readonly string[]): boolean {
  if (!t.isCallExpression(node) || !t.isIdentifier(node.callee)) return false;
  const { name } = node.callee;
  if ((name !== 'invariant' && name !== 'warning') || !names.includes(name)) return false;
  const binding = path.scope.getBinding(name);
  if (binding && !binding.scope.path.isProgram()) return false;

  const [condition, message] = node.arguments;
  if (!t.isExpression(condition) || !t.isExpression(message)) return false;
  if (isText(condition) || isObject(condition) || t.isFunction(condition)) return false;
  if (isObject(message) || isBoolean(message) || t.isNumericLiteral(message)) return false;

  const origin = binding?.path.parent;
  if (t.isImportDeclaration(origin) && KNOWN_PACKAGES.test(origin.source.value)) return true;
  const looksRight = name === 'invariant' || isBoolean(condition) || (isText(message) && !t.isLiteral(condition));
  return (binding && testsFirstParameter(binding.path)) ?? looksRight;
}
