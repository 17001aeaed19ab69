import { closerOf, valueOf, type Token } from './tokens';

export interface Statement {
  /** `interface`, `const`, `global` and so on; `import` and `export` for those that declare nothing of their own. */
  keyword: string;
  /** What stands before the keyword: `export`, `default`, `declare`. */
  modifiers: Token[];
  /** What it declares. For `declare module 'x'` that is the specifier. */
  names: string[];
  tokens: Token[];
  start: number;
  end: number;
  /** The statements in a `global` or `module` block. */
  body?: Statement[];
}

const MODIFIERS = new Set(['export', 'default', 'declare']);
const VARIABLES = new Set(['const', 'let', 'var']);
const KEYWORDS = new Set([...VARIABLES, 'function', 'class', 'enum', 'interface', 'type', 'namespace', 'module']);
/** No statement ends in one of these. */
const UNFINISHED = new Set([
  ...MODIFIERS,
  ...'const extends implements as typeof keyof = => | & , . < : ? *'.split(' '),
]);

/** Hand-written files may have no semicolons, so a statement ends where the next one can only begin. */
function begins(tokens: readonly Token[], index: number): boolean {
  const [before = '', word = '', after = ''] = [-1, 0, 1].map((offset) => tokens[index + offset]?.text);
  if (')]}'.includes(word.charAt(0))) return false;
  if (before === ';') return word !== ';';
  // Without a semicolon, only a block or a line's end can end a statement.
  if (before !== '}' && !tokens[index]?.beginsLine) return false;
  if (UNFINISHED.has(before) || ['import type', 'abstract class', 'async function'].includes(`${before} ${word}`))
    return false;
  if (word === 'import') return after !== '(' && after !== '.';
  if (word === 'export') return true;
  if (word === 'abstract') return after === 'class';
  if (word === 'global') return after === '{' && before === '}';
  const isNamed = tokens[index + 1]?.kind === 'word' || tokens[index + 1]?.kind === 'string';
  const isNameItself = before === 'import' || after === 'from' || after === 'extends';
  return (word === 'declare' || KEYWORDS.has(word)) && isNamed && !isNameItself;
}

function variableNames(tokens: readonly Token[], depth: number): string[] {
  let angles = 0;
  return tokens.flatMap((token, index) => {
    if (token.depth !== depth) return [];
    if (token.text === '<') angles++;
    if (token.text === '>') angles--;
    return token.kind === 'word' && (index === 0 || (angles === 0 && tokens[index - 1]?.text === ','))
      ? token.text
      : [];
  });
}

function describe(tokens: Token[], depth: number): Statement {
  const text = (index: number): string => tokens[index]?.text ?? '';
  let at = 0;
  while (MODIFIERS.has(text(at))) at++;
  const modifiers = tokens.slice(0, at);
  if (text(at) === 'abstract' || text(at) === 'async' || (text(at) === 'const' && text(at + 1) === 'enum')) at++;
  const statement = { modifiers, tokens, start: tokens[0]?.start ?? 0, end: tokens.at(-1)?.end ?? 0 };
  const keyword = text(at);
  const name = tokens[at + 1];
  const block = (brace: number): Statement[] =>
    text(brace) === '{' ? splitStatements(tokens.slice(brace + 1, closerOf(tokens, brace))) : [];

  if (keyword === 'global' && name?.text === '{') return { ...statement, keyword, names: [], body: block(at + 1) };
  if (keyword === 'module' && name?.kind === 'string')
    return { ...statement, keyword, names: [valueOf(name)], body: block(at + 2) };
  if (VARIABLES.has(keyword)) return { ...statement, keyword, names: variableNames(tokens.slice(at + 1), depth) };
  if (!KEYWORDS.has(keyword) || (keyword === 'type' && name?.kind !== 'word'))
    return { ...statement, keyword: keyword === 'import' ? 'import' : 'export', names: [] };
  const isNamed = name?.kind === 'word' && name.text !== 'extends' && name.text !== 'implements';
  return { ...statement, keyword: keyword === 'module' ? 'namespace' : keyword, names: isNamed ? [name.text] : [] };
}

export function splitStatements(tokens: readonly Token[]): Statement[] {
  const depth = tokens[0]?.depth ?? 0;
  const statements: Statement[] = [];
  let first = 0;
  for (let index = 1; index <= tokens.length; index++) {
    if (index < tokens.length && (tokens[index]?.depth !== depth || !begins(tokens, index))) continue;
    statements.push(describe(tokens.slice(first, index), depth));
    first = index;
  }
  return statements;
}

export function hasModifier({ modifiers }: Statement, modifier: string): boolean {
  return modifiers.some(({ text }) => text === modifier);
}

export function isVariable({ keyword }: Statement): boolean {
  return VARIABLES.has(keyword);
}

/** Whether the statement makes its file a module. A file with none such declares globals. */
export function marksModule(statement: Statement): boolean {
  const { keyword, tokens } = statement;
  if (hasModifier(statement, 'export')) return tokens[1]?.text !== 'as';
  return keyword === 'import' && (tokens[2]?.text !== '=' || tokens[3]?.text === 'require');
}
