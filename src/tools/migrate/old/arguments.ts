import type { Splice, Word } from '../../../base/shell';

export interface FlagRule {
  takes: 'nothing' | 'value' | 'maybe';
  /** Its other spellings. */
  aliases?: readonly string[];
}

/** A tool's flags, under their long names. */
export type Grammar = Readonly<Record<string, FlagRule>>;

export const SWITCH: FlagRule = { takes: 'nothing' };
export const VALUE: FlagRule = { takes: 'value' };
export const MAYBE: FlagRule = { takes: 'maybe' };

export const POSITIONAL = '';

export interface Argument {
  /** The flag's long name, `POSITIONAL`, or undefined for a flag that the tool does not have. */
  name?: string;
  /** The flag as typed, without its value. */
  spelling: string;
  value: string | boolean;
  words: [Word, ...Word[]];
  /** The switches that a word such as `-dw` holds. */
  cluster?: string[];
  /** The word before it ends here. */
  after: number;
  /** What takes its place. Nothing drops it. */
  replacement?: string[];
  /** What takes the place of `spelling`. */
  respelling?: string;
}

const isFlag = (word: Word): boolean => /^--?[a-z]/i.test(word.value);

/** A command's arguments as the old tool read them, and the changes that tsx-pack needs. */
export class Arguments {
  readonly all: Argument[] = [];
  /** Where the last word ends. */
  readonly end: number;

  constructor(words: readonly Word[], grammar: Grammar, headEnd: number) {
    const find = (typed: string): string | undefined =>
      Object.keys(grammar).find((name) => name === typed || grammar[name]?.aliases?.includes(typed));
    const queue = [...words];
    let after = headEnd;
    for (let word = queue.shift(); word; word = queue.shift()) {
      const argument: Argument = { name: POSITIONAL, spelling: '', value: word.value, words: [word], after };
      if (isFlag(word)) {
        const [, spelling = '', typed = '', inline] = /^(--?([^=]+))(?:=(.*))?$/s.exec(word.value) ?? [];
        const isNegated = !find(typed) && typed.startsWith('no-');
        const name = find(isNegated ? typed.slice(3) : typed);
        const [next] = queue;
        const isSwitch = name !== undefined && grammar[name]?.takes === 'nothing';
        const isTaken =
          next &&
          inline === undefined &&
          !isNegated &&
          !isFlag(next) &&
          (!isSwitch || /^(true|false|0|1)$/.test(next.value));
        if (isTaken) argument.words.push(...queue.splice(0, 1));
        const text = isTaken ? next.value : inline;
        const value = isNegated ? false : text === undefined ? true : isSwitch ? !/^(false|0)$/.test(text) : text;
        Object.assign(argument, { name, spelling, value });
        const cluster = name === undefined && /^-\w+$/.test(word.value) ? [...typed].map(find) : [undefined];
        if (!isTaken && cluster.every((one) => one !== undefined && grammar[one]?.takes === 'nothing'))
          Object.assign(argument, { cluster, replacement: cluster.map((one) => `--${one}`) });
      }
      this.all.push(argument);
      after = (argument.words.at(-1) ?? word).end;
    }
    this.end = after;
  }

  named(...names: string[]): Argument[] {
    return this.all.filter(({ name }) => name !== undefined && names.includes(name));
  }

  /** The values that are known without a shell. */
  texts(...names: string[]): string[] {
    return this.named(...names).flatMap((one) => (typeof one.value === 'string' && !isDynamic(one) ? one.value : []));
  }

  text(name: string): string | undefined {
    return this.texts(name).at(-1);
  }

  /** Undefined where the switch is not given. */
  isOn(name: string): boolean | undefined {
    const given = this.all.findLast((one) => one.name === name || one.cluster?.includes(name));
    return given && given.value !== false;
  }

  replace(name: string, ...words: string[]): void {
    for (const argument of this.named(name)) argument.replacement = words;
    for (const argument of this.all.filter(({ cluster }) => cluster))
      argument.replacement = argument.replacement?.flatMap((one) => (one === `--${name}` ? words : one));
  }

  drop(...names: string[]): void {
    for (const name of names) this.replace(name);
  }

  /** The words that stay, but for those that only a shell can read. */
  remaining(among: readonly Argument[] = this.all): string[] {
    return among.flatMap((one) => {
      if (one.replacement || isDynamic(one)) return one.replacement ?? [];
      const [first = '', ...rest] = one.words.map(({ value }) => value);
      return [one.respelling ? one.respelling + first.slice(one.spelling.length) : first, ...rest];
    });
  }

  splices(): Splice[] {
    return this.all.flatMap(({ words, after, spelling, replacement, respelling }): Splice[] => {
      const [{ start, raw }] = words;
      const { end } = words.at(-1) ?? words[0];
      // A dropped flag takes the space before it along, but not a redirection that stands there.
      if (replacement?.length === 0) return [{ start: Math.max(after, start - 1), end, text: '' }];
      if (replacement) return [{ start, end, text: replacement.join(' ') }];
      const at = start + raw.indexOf(spelling);
      return respelling ? [{ start: at, end: at + spelling.length, text: respelling }] : [];
    });
  }
}

export function isDynamic({ words }: Argument): boolean {
  return words.some((word) => word.isDynamic);
}

export function typed({ words }: Argument): string {
  return words.map(({ raw }) => raw).join(' ');
}
