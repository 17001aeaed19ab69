export interface Token {
  kind: 'word' | 'string' | 'template' | 'mark';
  /** As written, so a string has its quotes. */
  text: string;
  start: number;
  end: number;
  /** How many brackets of any kind but `<>` are open around it. A bracket itself counts as outside. */
  depth: number;
  /** Whether a line ends between it and the token before. */
  beginsLine: boolean;
}

const GAP = /(?:\s+|\/\/.*|\/\*[^*]*(?:\*(?!\/)[^*]*)*(?:\*\/)?|^#!.*)*/y;
const WORD = /#?[\p{ID_Continue}$\u200c\u200d]+/uy;
/** These two are only quicker ways to most words and marks. */
const PLAIN_WORD = /[\w$]+(?![\w$\x80-\uffff])/y;
const LONE_MARKS = new Set('()[]{}<>,;:?|&');
const STRING = /"(?:[^"\\\n]|\\[^])*"|'(?:[^'\\\n]|\\[^])*'/y;
const TEMPLATE_PART = /[`}](?:[^`\\$]|\\[^]|\$(?!\{))*(?:`|\$\{)?/y;
const MARK = /=>|\.\.\.|[^]/y;

/** Splits a declaration file. That takes no parser, as one holds no regular expressions and no JSX. */
export function tokenize(source: string): Token[] {
  const tokens: Token[] = [];
  const open: string[] = [];
  let at = 0;
  const read = (pattern: RegExp): boolean => {
    pattern.lastIndex = at;
    if (!pattern.test(source)) return false;
    at = pattern.lastIndex;
    return true;
  };
  for (let last = 0; read(GAP), at < source.length; last = at) {
    const start = at;
    const first = source.charAt(at);
    let kind: Token['kind'] = 'mark';
    if (first === '`' || (first === '}' && open.at(-1) === 'template')) {
      kind = 'template';
      read(TEMPLATE_PART);
    } else if (LONE_MARKS.has(first)) at++;
    else if (read(PLAIN_WORD) || read(WORD)) kind = 'word';
    else if (read(STRING)) kind = 'string';
    else read(MARK);
    const text = source.slice(start, at);
    if (first === ')' || first === ']' || first === '}') open.pop();
    const beginsLine = last < start && source.slice(last, start).includes('\n');
    tokens.push({ kind, text, start, end: at, depth: open.length, beginsLine });
    if (first === '(' || first === '[' || first === '{' || (kind === 'template' && text.endsWith('${')))
      open.push(kind);
  }
  return tokens;
}

const ESCAPES: Record<string, string> = { n: '\n', r: '\r', t: '\t', b: '\b', f: '\f', v: '\v', 0: '\0', '\n': '' };

/** What a string token means; any other token's text. */
export function valueOf({ kind, text }: Token): string {
  if (kind !== 'string') return text;
  return text
    .slice(1, -1)
    .replace(/\\(u\{[\da-f]+\}|u[\da-f]{4}|x[\da-f]{2}|[^])/gi, (_, escape: string) =>
      escape.length > 1
        ? String.fromCodePoint(parseInt(escape.replace(/[ux{}]/gi, ''), 16))
        : (ESCAPES[escape] ?? escape),
    );
}

/** The index of the bracket that closes the one at `index`. */
export function closerOf(tokens: readonly Token[], index: number): number {
  const depth = tokens[index]?.depth ?? 0;
  let at = index + 1;
  while ((tokens[at]?.depth ?? -1) > depth) at++;
  return Math.min(at, tokens.length - 1);
}
