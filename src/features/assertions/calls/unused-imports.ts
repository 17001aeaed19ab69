import { types as t, type NodePath } from '@babel/core';
import { assignedOrigin, type Origin } from './origin';
import type { Program } from './rewrite';

/** Removes a variable from the import, declaration or assignment that sets it, and that too if nothing else is left. */
function removeTarget({ parentPath: holder }: NodePath): boolean {
  const above = holder?.parentPath;
  if (!holder || !above || holder.getStatementParent()?.isExportNamedDeclaration()) return false;
  if (above.isObjectPattern()) {
    if (above.node.properties.some((one) => t.isRestElement(one))) return false;
    if (above.node.properties.length === 1) return removeTarget(above);
  }
  if (holder.isAssignmentExpression() && !above.isExpressionStatement()) return false;
  (above.isImportDeclaration() && above.node.specifiers.length === 1 ? above : holder).remove();
  return true;
}

function removeUnread(program: Program, isRemovable: (origin: Origin) => boolean): boolean {
  const variableOf = ({ scope, node }: NodePath<t.Identifier>): unknown =>
    scope.getBinding(node.name)?.identifier ?? node.name;
  const read = new Set<unknown>();
  const targets: NodePath<t.Identifier>[] = [];
  program.traverse({
    Identifier(path) {
      const origin = assignedOrigin(path);
      if (origin && isRemovable(origin)) targets.push(path);
      else if ((path as NodePath).isReferencedIdentifier()) read.add(variableOf(path));
    },
  });
  const unused = targets.filter((target) => !read.has(variableOf(target)));
  return unused.filter((target) => !target.find((one) => one.removed) && removeTarget(target)).length > 0;
}

/** Removes the imports, `require`s and aliases of the chosen modules that nothing reads any more. */
export function removeUnusedImports(program: Program, isRemovable: (origin: Origin) => boolean): boolean {
  let changed = false;
  // Removing an alias may leave its import unread.
  for (program.scope.crawl(); removeUnread(program, isRemovable); program.scope.crawl()) changed = true;
  return changed;
}
