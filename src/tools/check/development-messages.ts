import path from 'node:path';
import { globSync } from 'tinyglobby';
import ts from 'typescript';
import { isDeclaration, isTestOrStory } from '../../base/file-kinds';
import { relativeTo } from '../../base/paths';
import { readText } from '../../base/read-text';

export interface Message {
  text: string;
  /** As `src/a.ts:3:14`. */
  where: string;
}

const MENTIONS = /\b(invariant|warning|__DEV__|NODE_ENV)\b/;
const ASSERTION_MODULE = /^(tiny-)?(invariant|warning)$/;
/** Shorter text turns up by chance. */
const SHORTEST = 12;

/** Whether a condition can hold in development only. */
function isDevelopmentTest(node: ts.Expression, source: ts.SourceFile): boolean {
  if (ts.isParenthesizedExpression(node)) return isDevelopmentTest(node.expression, source);
  if (ts.isBinaryExpression(node) && node.operatorToken.kind === ts.SyntaxKind.AmpersandAmpersandToken) {
    return isDevelopmentTest(node.left, source) || isDevelopmentTest(node.right, source);
  }
  return /^(__DEV__|(globalThis\.)?process\??\.env\??\.NODE_ENV\s*(!==?\s*.production.|===?\s*.development.))$/.test(
    node.getText(source),
  );
}

/** The local names of `invariant` and `warning`. */
function assertionNames(source: ts.SourceFile): string[] {
  const imported = source.statements.filter(ts.isImportDeclaration).flatMap(({ importClause, moduleSpecifier }) => {
    const isWhole = ts.isStringLiteral(moduleSpecifier) && ASSERTION_MODULE.test(moduleSpecifier.text);
    const bindings = importClause?.namedBindings;
    const renamed = bindings && ts.isNamedImports(bindings) ? bindings.elements : [];
    return [
      ...(isWhole && importClause?.name ? [importClause.name.text] : []),
      ...renamed
        .filter(({ propertyName }) => ASSERTION_MODULE.test(propertyName?.text ?? ''))
        .map(({ name }) => name.text),
    ];
  });
  return ['invariant', 'warning', ...imported];
}

function messagesIn(file: string, text: string, where: string): Message[] {
  const source = ts.createSourceFile(file, text, ts.ScriptTarget.Latest);
  const messages: Message[] = [];
  const visit = (node: ts.Node, isDevelopment: boolean, assertions: readonly string[]): void => {
    if (isDevelopment && (ts.isStringLiteral(node) || ts.isTemplateLiteralToken(node))) {
      const { line, character } = source.getLineAndCharacterOfPosition(node.getStart(source));
      const isSentence = node.text.trim().length >= SHORTEST && /\S\s+\S/.test(node.text);
      if (isSentence) messages.push({ text: node.text, where: `${where}:${line + 1}:${character + 1}` });
    }
    let guarded: readonly ts.Node[] = [];
    if (ts.isCallExpression(node) && ts.isIdentifier(node.expression) && assertions.includes(node.expression.text)) {
      guarded = node.arguments.slice(1, 2);
    } else if (ts.isIfStatement(node) && isDevelopmentTest(node.expression, source)) guarded = [node.thenStatement];
    else if (ts.isConditionalExpression(node) && isDevelopmentTest(node.condition, source)) guarded = [node.whenTrue];
    const shadowed = ts.isFunctionLike(node) ? node.parameters.map(({ name }) => name.getText(source)) : [];
    const visible = shadowed.length > 0 ? assertions.filter((name) => !shadowed.includes(name)) : assertions;
    ts.forEachChild(node, (child) => visit(child, isDevelopment || guarded.includes(child), visible));
  };
  visit(source, false, assertionNames(source));
  return messages;
}

/** The text that the sources use only in the messages of assertions, and behind checks for development. */
export function developmentMessages(root: string, sourceRoot: string, outDir: string): Message[] {
  const sources = globSync('**/*.{ts,tsx,mts,cts,js,jsx,mjs,cjs}', { cwd: sourceRoot, ignore: ['**/node_modules/**'] })
    .map((file) => path.join(sourceRoot, file))
    .filter(
      (file) => !isDeclaration(file) && !isTestOrStory(relativeTo(root, file)) && !file.startsWith(outDir + path.sep),
    )
    .sort()
    .map((file) => ({ file, text: readText(file) }));
  const messages = sources.flatMap(({ file, text }) =>
    MENTIONS.test(text) ? messagesIn(file, text, relativeTo(root, file)) : [],
  );
  const everything = sources.map(({ text }) => text).join('\n');
  return messages.filter(
    ({ text }) => everything.split(text).length - 1 <= messages.filter((other) => other.text.includes(text)).length,
  );
}
