import { parseSync, types as t, type ParserOptions } from '@babel/core';
import { isTypeScript } from '../../../base/file-kinds';
import { isMember, keyName } from '../calls/origin';
import { PLAIN_BABEL } from '../calls/rewrite';
import type { Position } from '../calls/source-positions';
import { widthOf } from './runtime/width';

/** An assertion as its author wrote it. */
export interface WrittenCall {
  node: t.CallExpression;
  /** The text of the whole file. */
  source: string;
}

/** The expression inside any `as`, `satisfies`, `!` and the like, which compile to nothing. */
export function withoutTypes(node: t.Node): t.Node {
  const isWrapper = /^(TS(As|Satisfies|NonNull|Instantiation)Expression|TSTypeAssertion|TypeCastExpression)$/.test(
    node.type,
  );
  return isWrapper ? withoutTypes((node as t.TSAsExpression).expression) : node;
}

function parseWritten(source: string, file: string): t.Node | undefined {
  const language: ParserOptions['plugins'] = isTypeScript(file) ? ['typescript'] : ['flow'];
  if (!/\.[cm]?ts$/.test(file)) language.push('jsx');
  for (const decorators of ['decorators-legacy', 'decorators'] as const) {
    const plugins = [...language, decorators, 'decoratorAutoAccessors' as const];
    try {
      const parserOpts = { plugins, errorRecovery: true, allowReturnOutsideFunction: true };
      return parseSync(source, { ...PLAIN_BABEL, parserOpts }) ?? undefined;
    } catch {
      continue;
    }
  }
  return undefined;
}

function calledName({ callee }: t.CallExpression): string | undefined {
  const bare = withoutTypes(callee);
  return isMember(bare) ? keyName(bare.property, bare.computed) : keyName(bare, false);
}

/** Finds the written call that a compiled one comes from. There is none for a macro's, or in syntax that Babel lacks. */
export function writtenCalls(
  source: string,
  file: string,
): (compiled: t.CallExpression, at: Position) => WrittenCall | undefined {
  const byLine = new Map<number, t.CallExpression[]>();
  t.traverseFast(parseWritten(source, file), (node) => {
    if (t.isCallExpression(node) && node.loc)
      byLine.set(node.loc.start.line, [...(byLine.get(node.loc.start.line) ?? []), node]);
  });
  return (compiled, at) => {
    const distance = (call: t.CallExpression): number => Math.abs((call.loc?.start.column ?? 0) - at.column);
    const [node] = (byLine.get(at.line) ?? [])
      .filter(
        (call) => calledName(call) === calledName(compiled) && call.arguments.length === compiled.arguments.length,
      )
      .sort((a, b) => distance(a) - distance(b));
    return node && { node, source };
  };
}

/** The offset of the first token after `node`, past any closing parentheses and comments: an operator, as a rule. */
function tokenAfter(source: string, node: t.Node): number {
  const gap = /(?:[\s)]|\/\*[^]*?\*\/|\/\/.*)*/y;
  gap.lastIndex = node.end ?? 0;
  gap.test(source);
  return gap.lastIndex;
}

/** The offset that an expression's value hangs from: its operator, or the last name in it. */
function anchorOf(source: string, node: t.Node): number {
  if (isMember(node)) return node.computed ? tokenAfter(source, node.object) : (node.property.start ?? 0);
  if (t.isCallExpression(node) || t.isOptionalCallExpression(node)) {
    const callee = withoutTypes(node.callee);
    return t.isIdentifier(callee) || isMember(callee) ? anchorOf(source, callee) : tokenAfter(source, node.callee);
  }
  if (t.isBinary(node) || t.isAssignmentExpression(node)) return tokenAfter(source, node.left);
  if (t.isConditionalExpression(node)) return tokenAfter(source, node.test);
  return t.isUpdateExpression(node) && !node.prefix ? tokenAfter(source, node.argument) : (node.start ?? 0);
}

/** The call's text up to an offset, without the indentation of its first line, and with spaces for tabs. */
export function linesOf({ node, source }: WrittenCall, end: number = node.end ?? 0): string[] {
  const start = node.start ?? 0;
  const indent = /^[ \t]*/.exec(source.slice(source.lastIndexOf('\n', start) + 1, start))?.[0] ?? '';
  return source
    .slice(start, end)
    .split(/\r?\n/)
    .map((line) => (line.startsWith(indent) ? line.slice(indent.length) : line).replaceAll('\t', '  '));
}

/** The line and column of the diagram that a part's value hangs from, both from 0. */
export function cellOf(call: WrittenCall, part: t.Node): [line: number, column: number] {
  const lines = linesOf(call, anchorOf(call.source, part));
  return [lines.length - 1, widthOf(lines.at(-1) ?? '')];
}
