// sade knows one spelling of a flag, and cannot tell whether the next word is an optional value. So each flag reaches it
// as `--ownName=value`.
import { UserError } from '../../../base/errors';
import { didYouMean } from '../../../base/nearest';
import { foreignOption } from './foreign-words';
import type { OptionSpec } from './specs/spec';
import { namesOf } from './validate';

type Specs = Readonly<Record<string, OptionSpec>>;

export interface Respelled {
  flags: string[];
  /** All other words, as typed. With `keepsUnknown`, unknown flags and `--` are among them. */
  rest: string[];
}

/** `--transpileOnly` and `--transpile-only` are one flag. */
function fold(name: string): string {
  return name.replaceAll('-', '').toLowerCase();
}

const canNegate = (spec: OptionSpec | undefined): boolean => spec?.flag === 'toggle' || spec?.flag === 'optional';

/** Each way to write a flag, folded and after its dashes, with the flag's own name. */
function spellingsOf(specs: Specs): Map<string, { name: string; spec: OptionSpec; isNegated?: true }> {
  const named = [...namesOf(specs)].map(([spelling, name]) => ({ spelling, name, spec: specs[name] as OptionSpec }));
  return new Map([
    ...named.flatMap((one) =>
      canNegate(one.spec) ? [[`--no${fold(one.spelling)}`, { ...one, isNegated: true }] as const] : [],
    ),
    ...named.map((one) => [`--${fold(one.spelling)}`, one] as const),
    ...named.flatMap((one) => (one.spec.short ? [[`-${one.spec.short}`, one] as const] : [])),
  ]);
}

/** Whether the word after a flag is its value. */
function takes(spec: OptionSpec, next: string | undefined): boolean {
  if (spec.flag === 'toggle') return next === 'true' || next === 'false';
  return next !== undefined && !/^--?[a-z]/i.test(next);
}

function unknownFlag(flag: string, specs: Specs): UserError {
  const known = [...namesOf(specs)].flatMap(([spelling, name]) =>
    canNegate(specs[name]) ? [spelling, `no-${spelling}`] : spelling,
  );
  const word = flag.replace(/^--?/, '');
  const spell = (name: string): string => `--${name}`;
  // Other tools' words are those for building, and no help to a command that does not build.
  const other = (specs.target && foreignOption(word, spell)) ?? didYouMean(word, [...known, 'help'], spell);
  const lacksDash = known.some((name) => fold(name) === fold(word));
  const guess = lacksDash ? `Did you mean ${spell(word)}?` : other;
  return new UserError(flag, 'there is no such flag.', `${guess ? `${guess} ` : ''}--help lists them all.`);
}

export function respell(args: readonly string[], specs: Specs, keepsUnknown: boolean): Respelled {
  const spellings = spellingsOf(specs);
  const result: Respelled = { flags: [], rest: [] };
  const queue = [...args];
  for (let arg = queue.shift(); arg !== undefined; arg = queue.shift()) {
    if (arg === '--') return { ...result, rest: [...result.rest, ...(keepsUnknown ? [arg] : []), ...queue] };
    const [, dashes = '', typed = '', inline] = /^(--?)([a-z][^=]*)(?:=(.*))?$/is.exec(arg) ?? [];
    const flag = dashes + typed;
    const found = spellings.get(dashes === '--' ? dashes + fold(typed) : flag);
    if (!found) {
      if (flag && !keepsUnknown) throw unknownFlag(flag, specs);
      result.rest.push(arg);
      continue;
    }
    const { name, spec, isNegated } = found;
    const text = inline ?? (!isNegated && takes(spec, queue[0]) ? queue.shift() : undefined);
    if (text === undefined && !canNegate(spec)) {
      throw new UserError(flag, 'needs a value.', `Write ${flag} <value>. ${spec.help}.`);
    }
    result.flags.push(`--${name}=${isNegated ? text === 'false' : (text ?? true)}`);
  }
  return result;
}
