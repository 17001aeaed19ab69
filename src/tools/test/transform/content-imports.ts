import { types, type NodePath, type PluginObj } from '@babel/core';
import { UserError } from '../../../base/errors';
import { CONTENT_TYPES } from '../../../base/imported-files';

type Declaration = types.ImportDeclaration | types.ExportNamedDeclaration | types.ExportAllDeclaration;

function valueOf(entries: readonly types.Node[] | null | undefined, name: string): types.Node | undefined {
  const named = (entries ?? []).filter((entry) => types.isImportAttribute(entry) || types.isObjectProperty(entry));
  return named.find(({ key }) => types.isIdentifier(key, { name }) || types.isStringLiteral(key, { value: name }))
    ?.value;
}

function propertyOf(node: types.Node | undefined, name: string): types.Node | undefined {
  return types.isObjectExpression(node) ? valueOf(node.properties, name) : undefined;
}

/** The specifier with the query that stands for `type`, if that asks for text or bytes. */
function withQuery(
  source: types.Node | null | undefined,
  type: types.Node | undefined,
): types.StringLiteral | undefined {
  if (!types.isStringLiteral(source) || !types.isStringLiteral(type)) return undefined;
  if (CONTENT_TYPES.includes(type.value)) return types.stringLiteral(`${source.value}?${type.value}`);
  if (type.value === 'json' || !source.value.startsWith('.')) return undefined;
  throw new UserError(source.value, `is imported with the unknown type "${type.value}".`, 'Use json, text or bytes.');
}

function declaration({ node }: NodePath<Declaration>): void {
  const source = withQuery(node.source, valueOf(node.attributes, 'type'));
  if (source) Object.assign(node, { source, attributes: [] });
}

function call({ node }: NodePath<types.CallExpression>): void {
  const [specifier, options] = node.arguments;
  const source = types.isImport(node.callee) && withQuery(specifier, propertyOf(propertyOf(options, 'with'), 'type'));
  if (source) node.arguments = [source];
}

/** Jest's resolver never sees `with { type: 'text' }` or `'bytes'`, so they become queries, as in the build. */
export function contentImports(): PluginObj {
  return {
    visitor: {
      ImportDeclaration: declaration,
      ExportNamedDeclaration: declaration,
      ExportAllDeclaration: declaration,
      CallExpression: call,
    },
  };
}
