import { findReferences, type Reference, type Span } from './references';
import { shiftMappings } from './shift-mappings';
import { marksModule, splitStatements, type Statement } from './statements';
import { tokenize, type Token } from './tokens';

export interface Edit extends Span {
  text: string;
}

/** The text of one declaration file. It is scanned when first asked about. */
export class Declaration {
  #tokens?: Token[];
  #statements?: Statement[];
  #references?: Reference[];

  constructor(
    /** The absolute path of what it describes: a source, a hand-written declaration, a JSON file. */
    readonly source: string,
    readonly text: string,
    /** Those of a source map that leads to `source`. */
    readonly mappings?: string,
  ) {}

  get tokens(): Token[] {
    return (this.#tokens ??= tokenize(this.text));
  }

  get statements(): Statement[] {
    return (this.#statements ??= splitStatements(this.tokens));
  }

  get references(): Reference[] {
    return (this.#references ??= findReferences(this.text, this.tokens));
  }

  get isModule(): boolean {
    // Nearly every file has an `export`, which shows without splitting it into statements.
    const exports = this.tokens.some(
      ({ text, depth }, index, all) => text === 'export' && depth === 0 && all[index + 1]?.text !== 'as',
    );
    return exports || this.statements.some(marksModule);
  }

  /** Whether it has `export = x`. */
  get hasAssignment(): boolean {
    return this.tokens.some(
      ({ text, depth }, index, all) => text === 'export' && depth === 0 && all[index + 1]?.text === '=',
    );
  }

  /** A copy with the edits made, and its map kept true. An edit inside another is dropped. */
  edit(edits: readonly Edit[]): Declaration {
    if (edits.every(({ start, end, text }) => start === end && text === '')) return this;
    const made: Edit[] = [];
    let text = '';
    let at = 0;
    for (const edit of edits.toSorted(
      (a, b) => a.start - b.start || Number(a.end > a.start) - Number(b.end > b.start),
    )) {
      if (edit.start < at) continue;
      text += this.text.slice(at, edit.start) + edit.text;
      at = edit.end;
      made.push(edit);
    }
    text += this.text.slice(at);
    return new Declaration(this.source, text, this.mappings && shiftMappings(this.mappings, this.text, text, made));
  }

  /** The edit that adds lines at the end. */
  appending(lines: readonly string[]): Edit {
    const { length } = this.text;
    const gap = lines.length === 0 || length === 0 || this.text.endsWith('\n') ? '' : '\n';
    return { start: length, end: length, text: gap + lines.map((line) => `${line}\n`).join('') };
  }

  /** The edit that makes a reference name another specifier, in the same quotes where they will do. */
  pointing({ kind, start, end }: Reference, specifier: string): Edit {
    // A directive knows no escapes.
    if (kind === 'path' || kind === 'types') return { start, end, text: `"${specifier}"` };
    const isSingle = this.text[start] === "'" && !/['\\\n]/.test(specifier);
    return { start, end, text: isSingle ? `'${specifier}'` : JSON.stringify(specifier) };
  }

  /** Where a statement begins, its doc comment included. */
  startWithComment({ start }: Span): number {
    const previous = this.tokens.findLast((token) => token.end <= start)?.end ?? 0;
    const comment = /\/\*\*(?:(?!\*\/)[^])*\*\/\s*$/.exec(this.text.slice(previous, start));
    return comment ? previous + comment.index : start;
  }

  /** The edit that removes a span, and its line if nothing else is on it. */
  removing({ start, end }: Span): Edit {
    const lineStart = start === 0 ? 0 : this.text.lastIndexOf('\n', start - 1) + 1;
    const lineEnd = this.text.indexOf('\n', end) + 1 || this.text.length;
    const isAlone = (this.text.slice(lineStart, start) + this.text.slice(end, lineEnd)).trim() === '';
    return isAlone ? { start: lineStart, end: lineEnd, text: '' } : { start, end, text: '' };
  }
}
