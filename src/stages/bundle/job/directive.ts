import type { ModuleInfo } from 'rollup';

/** These divide a server's code from a client's. Frameworks read them from packages, and never from a page's script. */
export const BOUNDARY = /^'use (client|server)'$/;

const SPACE = String.raw`(?:\s|//.*(?:\n|$)|/\*(?:[^*]|\*(?!/))*\*/)*`;
const STRING = String.raw`'(?:[^'\\\n]|\\.)*'|"(?:[^"\\\n]|\\.)*"`;
/** A string is a statement if a semicolon follows, or nothing that could go on with the expression. */
const ENDS = String.raw`${SPACE}(?:;|$|(?=[\w$'"{@!~]|\+\+|--)(?!(?:in|instanceof)\b|!=))`;
const DIRECTIVE = new RegExp(`(?:^#!.*\n)?${SPACE}(${STRING})${ENDS}`, 'gy');

/**
 * The directives that code starts with, each with its quotes, but for `'use strict'`, which the format decides.
 * It reads only the start, so the rest need not be JavaScript yet.
 */
export function directivesIn(code: string): { text: string; at: number }[] {
  return [...code.matchAll(DIRECTIVE)].flatMap(({ 0: whole, 1: literal = '', index }) => {
    const inner = literal.slice(1, -1);
    const text = inner.includes("'") ? literal : `'${inner}'`;
    return inner === 'use strict' ? [] : { text, at: index + whole.lastIndexOf(literal) };
  });
}

/** The `#!` line that code starts with, and its line break. Empty if there is none. */
export function shebangIn(code: string | null | undefined): string {
  return /^#!.*\r?\n?/.exec(code ?? '')?.[0] ?? '';
}

/** The directives that the `directives` step found in a module. */
export function directivesOf(info: ModuleInfo | null | undefined): string[] {
  return (info?.meta.directives as { found?: string[] } | undefined)?.found ?? [];
}

/** The source behind an entry's module: the `commonjs` plugin puts a module of its own in front of a CommonJS one. */
export function entrySource(id: string | null): string | undefined {
  return id?.replace(/\?commonjs-entry$/, '');
}
