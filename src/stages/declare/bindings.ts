import { hasModifier, type Statement } from './statements';
import { closerOf, valueOf, type Token } from './tokens';

/** One name in an import or an export: `inner as outer`. */
export interface Binding {
  /** The name where it comes from; `*` for a whole module. */
  inner: string;
  /** The name that it gets; `*` in `export * from`. */
  outer: string;
  from?: string;
  /** Marked with `type`. */
  isType?: boolean;
}

function listed(tokens: readonly Token[]): Binding[] {
  const items: Token[][] = [[]];
  for (const token of tokens) {
    if (token.text === ',') items.push([]);
    else items.at(-1)?.push(token);
  }
  return items.flatMap((item) => {
    // `a` and `a as b` have an odd length, so an even one begins with `type`.
    const words = item.slice(1 - (item.length % 2)).map(valueOf);
    return words[0] === undefined
      ? []
      : { inner: words[0], outer: words[2] ?? words[0], isType: words.length < item.length };
  });
}

/** The names that an `import` or `export` statement moves. */
export function bindingsOf({ keyword, tokens }: Statement): Binding[] {
  if (keyword !== 'import' && keyword !== 'export') return [];
  const source = tokens.find((token) => token.kind === 'string' && token.depth <= (tokens[0]?.depth ?? 0));
  let at = tokens[1]?.text === 'import' ? 2 : 1;
  const text = (offset = 0): string => tokens[at + offset]?.text ?? '';
  const isType = text() === 'type' && !['from', ',', '='].includes(text(1));
  if (isType) at++;
  if (keyword === 'export' && text() === 'default') return [{ inner: text(1), outer: 'default' }];
  if (keyword === 'import' && text(1) === '=') return [{ inner: '*', outer: text() }];

  const bindings: Binding[] = [];
  if (keyword === 'import' && tokens[at]?.kind === 'word') {
    bindings.push({ inner: 'default', outer: text() });
    at += 2;
  }
  if (text() === '*') bindings.push({ inner: '*', outer: text(1) === 'as' ? text(2) : '*' });
  if (text() === '{') bindings.push(...listed(tokens.slice(at + 1, closerOf(tokens, at))));
  return bindings.map((binding) => ({ ...binding, from: source && valueOf(source), isType: isType || binding.isType }));
}

export function importsOf(statements: readonly Statement[]): Binding[] {
  return statements.filter(({ keyword }) => keyword === 'import').flatMap(bindingsOf);
}

/** The names that are in scope at the top of a module. */
export function localNames(statements: readonly Statement[]): Set<string> {
  const declared = statements.flatMap(({ keyword, names }) => (keyword === 'module' ? [] : names));
  return new Set([...declared, ...importsOf(statements).map(({ outer }) => outer)]);
}

export function exportsOf(statements: readonly Statement[]): Binding[] {
  // A declaration file with no export list and no export assignment exports all that it declares.
  const exportsAll = !statements.some(({ keyword }) => keyword === 'export');
  return statements.flatMap((statement): Binding[] => {
    const { keyword, names } = statement;
    const isMarked = hasModifier(statement, 'export');
    if (keyword === 'export') return bindingsOf(statement);
    if (keyword === 'import')
      return isMarked ? bindingsOf(statement).map(({ outer }) => ({ inner: outer, outer })) : [];
    if (hasModifier(statement, 'default')) return [{ inner: names[0] ?? 'default', outer: 'default' }];
    return keyword !== 'module' && (isMarked || exportsAll) ? names.map((name) => ({ inner: name, outer: name })) : [];
  });
}

const BEFORE_A_NAME = new Set('{ } ; , ( ... readonly static public protected abstract get set'.split(' '));

/** Whether a token may refer to a declaration: any word does, unless it plainly names a member or a parameter. */
export function isMention(tokens: readonly Token[], index: number): boolean {
  const near = (offset: number): string => tokens[index + offset]?.text ?? '';
  if (tokens[index]?.kind !== 'word' || (near(-1) === '.' && near(-2) !== 'globalThis')) return false;
  return !(BEFORE_A_NAME.has(near(-1)) && /^[:(]$/.test(near(near(1) === '?' ? 2 : 1)));
}

export function mentions(tokens: readonly Token[]): Set<string> {
  return new Set(tokens.filter((_, index) => isMention(tokens, index)).map(({ text }) => text));
}
