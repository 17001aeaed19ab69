import { isBuiltin } from 'node:module';
import { types as t, type NodePath } from '@babel/core';

/** Node keeps the classes of these modules callable without `new`. */
const CALLABLE = /^(node:)?(events|stream)$/;

/** Whether an expression may give a class of the platform's: a global, an import from Node, or a variable with one. */
function mayBeBuiltIn(path: NodePath, seen = new Set<t.Node>()): boolean {
  if (seen.has(path.node)) return false;
  seen.add(path.node);
  const some = (...keys: string[]): boolean => keys.some((key) => mayBeBuiltIn(path.get(key) as NodePath, seen));
  if (path.isMemberExpression() || path.isOptionalMemberExpression()) return some('object');
  if (path.isConditionalExpression()) return some('consequent', 'alternate');
  if (path.isLogicalExpression()) return some('left', 'right');
  if (!path.isIdentifier()) return false;
  const declared = path.scope.getBinding(path.node.name)?.path;
  if (!declared) return path.node.name !== 'undefined';
  if (declared.isVariableDeclarator()) return mayBeBuiltIn(declared.get('init') as NodePath, seen);
  const source = t.isImportDeclaration(declared.parent) ? declared.parent.source.value : '';
  return isBuiltin(source) && !CALLABLE.test(source);
}

/**
 * A loose class calls its parent without `new`, which a built-in class refuses. Babel wraps only the globals that it
 * knows, and only where `extends` has their bare name.
 */
export function wrapBuiltInParents(program: NodePath<t.Program>, helper: () => t.Identifier): void {
  program.traverse({
    Class(path) {
      const parent = path.get('superClass') as NodePath<t.Expression>;
      if (!parent.node || !mayBeBuiltIn(parent)) return;
      parent.replaceWith(t.addComment(t.callExpression(helper(), [parent.node]), 'leading', '#__PURE__'));
    },
  });
}

/** Takes the wrapper off again if the class has not been lowered. Babel may have put it in a variable meanwhile. */
export function unwrapParent(call: NodePath<t.CallExpression>): void {
  const { key } = call.parentPath.isAssignmentExpression() ? call.parentPath : call;
  if (key !== 'superClass') return;
  t.removeComments(call.node);
  call.replaceWith(call.node.arguments[0] as t.Expression);
}
