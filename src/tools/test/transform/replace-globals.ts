import { template, types as t, type NodePath, type PluginObj } from '@babel/core';

/** `a.b.c` for a chain of fixed names that starts at a global or at `import.meta`. */
function dottedName(path: NodePath): string | undefined {
  if (path.isMetaProperty()) return `${path.node.meta.name}.${path.node.property.name}`;
  if (path.isIdentifier()) return path.scope.getBinding(path.node.name) ? undefined : path.node.name;
  if (!path.isMemberExpression() && !path.isOptionalMemberExpression()) return undefined;
  const { property, computed } = path.node as t.MemberExpression;
  const key = computed ? t.isStringLiteral(property) && property.value : t.isIdentifier(property) && property.name;
  const object = key !== false && dottedName((path as NodePath<t.MemberExpression>).get('object'));
  return object ? `${object}.${key}` : undefined;
}

function isWritten({ key, listKey, parentPath: parent }: NodePath): boolean {
  if (!parent) return false;
  if (key === 'left')
    return parent.isAssignmentExpression() || parent.isAssignmentPattern() || parent.isForXStatement();
  if (key === 'value') return parent.parentPath?.isObjectPattern() ?? false;
  if (listKey === 'elements') return parent.isArrayPattern();
  return parent.isUpdateExpression() || parent.isRestElement() || parent.isUnaryExpression({ operator: 'delete' });
}

/** Replaces real reads of globals and their members with code: no assignment, string or local. */
export function replaceGlobals(replacements: Readonly<Record<string, string>>): PluginObj {
  const made = new WeakSet<t.Node>();
  const visit = (path: NodePath): void => {
    if (made.has(path.node) || (path.isIdentifier() && !(path as NodePath).isReferencedIdentifier())) return;
    const name = dottedName(path);
    if (name === undefined || !Object.hasOwn(replacements, name) || isWritten(path)) return;
    const value = template.expression(replacements[name] ?? '', { placeholderPattern: false })();
    t.traverseFast(value, (node) => void made.add(node));
    path.replaceWith(value);
  };
  return {
    visitor: { Identifier: visit, MemberExpression: visit, OptionalMemberExpression: visit, MetaProperty: visit },
  };
}
