import ts from 'typescript';

const { Type, Value, Namespace, Alias } = ts.SymbolFlags;
export const ANY_MEANING = Type | Value | Namespace | Alias;

/** A place where a declaration refers to another by name: `a.b.C`, or `import('./a').b.C`. */
export interface Mention {
  /** A name, an import type, or a name in the export list of a namespace. */
  node: ts.Node;
  names: ts.Identifier[];
  /** Whether the whole stands for a type, a value or a namespace. */
  meaning: ts.SymbolFlags;
}

/** `a`, `b` and `c` for `a.b.c`; nothing for any other expression. */
function namesIn(node: ts.Node | undefined): ts.Identifier[] {
  if (!node || ts.isIdentifier(node)) return node ? [node] : [];
  if (ts.isQualifiedName(node)) return [...namesIn(node.left), node.right];
  if (!ts.isPropertyAccessExpression(node) || !ts.isIdentifier(node.name)) return [];
  const before = namesIn(node.expression);
  return before.length > 0 ? [...before, node.name] : [];
}

/** What a name stands for, by where it stands. Undefined for one that declares something, or names a member. */
function meaningAt(node: ts.Node): ts.SymbolFlags | undefined {
  const { parent } = node;
  if (ts.isTypeReferenceNode(parent)) return Type;
  if (ts.isExpressionWithTypeArguments(parent)) {
    const clause = parent.parent as ts.HeritageClause;
    return clause.token === ts.SyntaxKind.ExtendsKeyword && ts.isClassLike(clause.parent) ? Value : Type;
  }
  if (ts.isImportEqualsDeclaration(parent) && node === parent.moduleReference)
    return ts.isIdentifier(node) ? Namespace : ANY_MEANING;
  if (ts.isExportAssignment(parent)) return ANY_MEANING;
  const isOperand = ts.isExpression(parent) && !(ts.isPropertyAccessExpression(parent) && node === parent.name);
  const isInitializer = (parent as ts.VariableDeclaration).initializer === node;
  return ts.isTypeQueryNode(parent) || ts.isComputedPropertyName(parent) || isOperand || isInitializer
    ? Value
    : undefined;
}

/** All the mentions below a node, in the order of the text. */
export function mentionsIn(root: ts.Node): Mention[] {
  const mentions: Mention[] = [];
  const visit = (node: ts.Node): void => {
    const names = namesIn(node);
    if (names.length > 0) {
      const meaning = meaningAt(node);
      if (meaning !== undefined) mentions.push({ node, names, meaning });
    } else if (ts.isImportTypeNode(node)) {
      mentions.push({ node, names: namesIn(node.qualifier), meaning: node.isTypeOf ? Value : Type });
      node.typeArguments?.forEach(visit);
    } else if (ts.isExportSpecifier(node)) {
      const isLocal = !node.parent.parent.moduleSpecifier;
      if (isLocal) mentions.push({ node, names: namesIn(node.propertyName ?? node.name), meaning: ANY_MEANING });
    } else node.forEachChild(visit);
  };
  visit(root);
  return mentions;
}

/** What the name at an index of a mention stands for: `a` in the type `a.B` is a namespace. */
export function meaningOfName({ names, meaning }: Mention, index: number): ts.SymbolFlags {
  return index >= names.length - 1 || meaning === Value ? meaning : Namespace;
}

export function hasModifier(node: ts.Node, kind: ts.SyntaxKind): boolean {
  return ts.canHaveModifiers(node) && (ts.getModifiers(node)?.some((one) => one.kind === kind) ?? false);
}

/** `declare global` or `declare module 'x'`. */
export function isAmbientBlock(node: ts.Node): node is ts.ModuleDeclaration {
  return (
    ts.isModuleDeclaration(node) &&
    (ts.isStringLiteral(node.name) || (node.flags & ts.NodeFlags.GlobalAugmentation) > 0)
  );
}

/** The specifier of a statement that imports or re-exports. */
export function specifierIn(node: ts.Node): ts.Expression | undefined {
  if (ts.isImportDeclaration(node) || ts.isExportDeclaration(node)) return node.moduleSpecifier;
  const reference = ts.isImportEqualsDeclaration(node) ? node.moduleReference : undefined;
  return reference && ts.isExternalModuleReference(reference) ? reference.expression : undefined;
}

/** The comments before a node, each with a line end, without the `/// <reference>`s among them. */
export function commentsBefore(node: ts.Node): string {
  const { text } = node.getSourceFile();
  // After other code on the same line, a comment counts as trailing that code.
  const trailing = ts.isExportSpecifier(node) ? (ts.getTrailingCommentRanges(text, node.pos) ?? []) : [];
  return [...trailing, ...(ts.getLeadingCommentRanges(text, node.pos) ?? [])]
    .map(({ pos, end }) => `${text.slice(pos, end)}\n`)
    .filter((comment) => !comment.startsWith('/// <'))
    .join('');
}

/**
 * The declarations that make up a symbol. The checker also lists those of an exported namesake, as for
 * `declare const A; export type A`, though the two have nothing to do with each other outside their file.
 */
export function declarationsOf(checker: ts.TypeChecker, symbol: ts.Symbol): ts.Declaration[] {
  const all = symbol.declarations ?? [];
  const isExported = (one: ts.Declaration): boolean => (ts.getCombinedModifierFlags(one) & ts.ModifierFlags.Export) > 0;
  if (all.every(isExported) || !all.some(isExported)) return all;
  return all.filter((one) => {
    const name = ts.getNameOfDeclaration(one);
    return !name || checker.getSymbolAtLocation(name) === symbol;
  });
}

/** Whether a symbol is an import here. One name may be an imported type and a declared value, or the reverse. */
export function isAliasFor(symbol: ts.Symbol, meaning: ts.SymbolFlags): boolean {
  return (symbol.flags & Alias) > 0 && (symbol.flags & meaning & ~Alias) === 0;
}

/** Whether a declaration only passes a name on. `import a = b.c` and `export default a.b` stay, as declarations. */
export function isImportOrExport(node: ts.Declaration): boolean {
  if (ts.isExportAssignment(node)) return ts.isIdentifier(node.expression);
  if (ts.isImportEqualsDeclaration(node)) return specifierIn(node) !== undefined;
  return [ts.isImportOrExportSpecifier, ts.isImportClause, ts.isNamespaceImport, ts.isNamespaceExport].some((is) =>
    is(node),
  );
}

/** The doc comment on an exported name, or on a statement that exports only that name. */
export function commentOf(node: ts.Declaration): string {
  const statement = ts.findAncestor(node, (one) => ts.isExportDeclaration(one) || ts.isExportAssignment(one));
  if (!statement) return '';
  const isAlone = !ts.isExportSpecifier(node) || node.parent.elements.length === 1;
  const comments = [commentsBefore(node), isAlone ? commentsBefore(statement) : ''];
  return comments.find((comment) => comment.includes('/**')) ?? '';
}
