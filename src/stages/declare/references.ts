import { closerOf, valueOf, type Token } from './tokens';

export interface Span {
  start: number;
  end: number;
}

/** A place where a declaration file names another. The span is the string, with its quotes. */
export interface Reference extends Span {
  /** `effect` is `import 'x'`; `module` is `declare module 'x'`; `path` and `types` are `/// <reference>`s. */
  kind: 'import' | 'effect' | 'module' | 'path' | 'types';
  specifier: string;
  /** All that goes if the reference does: the directive, or the import. */
  whole: Span;
  /** `with { type: 'json' }`, in either of its forms. */
  attributes?: Span;
}

function directives(header: string): Reference[] {
  return [...header.matchAll(/\/\*[^]*?\*\/|\/\/.*/g)].flatMap(({ 0: comment, index }): Reference[] => {
    const [, head = '', kind, quoted = ''] =
      /^(\/\/\/\s*<reference\s(?:[^>]*?\s)?(path|types)\s*=\s*)("[^"]*"|'[^']*').*\/>/.exec(comment) ?? [];
    if (kind !== 'path' && kind !== 'types') return [];
    const start = index + head.length;
    const whole = { start: index, end: index + comment.length };
    return [{ kind, specifier: quoted.slice(1, -1), start, end: start + quoted.length, whole }];
  });
}

function kindAt(tokens: readonly Token[], index: number): Reference['kind'] | undefined {
  const before = (count: number): string | undefined => tokens[index - count]?.text;
  if (before(1) === 'import') return 'effect';
  if (before(1) === 'module' && before(2) === 'declare') return 'module';
  if (before(1) === '(') {
    const isImport = before(2) === 'import' ? before(3) !== '.' : before(2) === 'require' && before(3) === '=';
    return isImport ? 'import' : undefined;
  }
  // In a body with no semicolons, `from` may also be a member with no type, and the string the name of the next.
  const isMember = [':', '?', '('].includes(tokens[index + 1]?.text ?? '');
  return before(1) === 'from' && !isMember ? 'import' : undefined;
}

export function findReferences(text: string, tokens: readonly Token[]): Reference[] {
  const references = directives(text.slice(0, tokens[0]?.start));
  tokens.forEach((token, index) => {
    const kind = token.kind === 'string' && kindAt(tokens, index);
    if (!kind) return;
    const hasAttributes = /^(with|assert|,)$/.test(tokens[index + 1]?.text ?? '') && tokens[index + 2]?.text === '{';
    const last = hasAttributes ? closerOf(tokens, index + 2) : index;
    const endOf = (at: number): number => tokens[at]?.end ?? text.length;
    references.push({
      kind,
      specifier: valueOf(token),
      start: token.start,
      end: token.end,
      whole: { start: tokens[index - 1]?.start ?? 0, end: endOf(tokens[last + 1]?.text === ';' ? last + 1 : last) },
      attributes: hasAttributes ? { start: token.end, end: endOf(last) } : undefined,
    });
  });
  return references;
}

export function contains(outer: Span, inner: Span): boolean {
  return outer.start <= inner.start && inner.end <= outer.end;
}
