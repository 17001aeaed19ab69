/** A word of a shell command, and where it stands in the text. */
export interface Word {
  start: number;
  end: number;
  /** As typed. */
  raw: string;
  /** Without quotes and escapes. */
  value: string;
  /** Only a shell knows what it stands for. */
  isDynamic: boolean;
}

/** The words of a simple command, or a parenthesis of a subshell. */
export type Piece = Word[] | '(' | ')';

export interface Splice {
  start: number;
  end: number;
  text: string;
}

const EXPANSION = String.raw`\$\((?:[^()]|\([^()]*\))*\)|\$\{[^}]*\}|` + '`[^`]*`';
const WORD = String.raw`(?:${EXPANSION}|"(?:\\[^]|[^"\\])*"|'[^']*'|\\[^\r\n]|[^\s"'\\&|;()<>])+`;
const TOKEN = String.raw`[ \t\r]+|\\\r?\n|#.*|(?:\d*|&)[<>]+&?[ \t]*(?:${WORD})?|(?<word>${WORD})|(?<operator>[^])`;

function unquote(raw: string): string {
  return raw.replace(
    /'([^']*)'|"((?:\\[^]|[^"\\])*)"|\\([^\w])/g,
    (_, single?: string, double?: string, escaped?: string) =>
      single ?? escaped ?? (double ?? '').replace(/\\(["\\$`])/g, '$1'),
  );
}

/** Splits shell text into commands, leaving out comments and redirections. `offset` is where the text itself starts. */
export function readShell(text: string, offset = 0): Piece[] {
  const pieces: Piece[] = [];
  let words: Word[] | undefined;
  for (const { index, groups } of text.matchAll(new RegExp(TOKEN, 'g'))) {
    const { word: raw, operator } = groups ?? {};
    if (operator !== undefined) words = undefined;
    if (operator === '(' || operator === ')') pieces.push(operator);
    if (raw === undefined) continue;
    if (!words) pieces.push((words = []));
    const unprotected = raw.replace(/\\[^]|("(?:\\[^]|[^"\\])*")|'[^']*'/g, '$1');
    const isDynamic = /(?<!\\)(\$[\w{(@*]|`)|%\w+%/.test(unprotected);
    words.push({ start: offset + index, end: offset + index + raw.length, raw, value: unquote(raw), isDynamic });
  }
  return pieces;
}

/** Applies splices that do not overlap. Insertions at one place keep their order. */
export function applySplices(text: string, splices: readonly Splice[]): string {
  let at = 0;
  let result = '';
  for (const { start, end, text: content } of splices.toSorted((a, b) => a.start - b.start || a.end - b.end)) {
    result += text.slice(at, start) + content;
    at = end;
  }
  return result + text.slice(at);
}
