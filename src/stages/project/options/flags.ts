import { UserError } from '../../../base/errors';
import { nearest } from '../../../base/nearest';
import type { OptionSpec } from './specs/spec';
import { checkValue, namesOf } from './validate';

/** What a command takes. */
export interface Grammar {
  /** The positional arguments, as in `<name>` or `[paths]`. Without it, there may be none. */
  usage?: string;
  flags: Readonly<Record<string, OptionSpec>>;
  forwardsUnknown?: true;
}

export interface Invocation<Flags> {
  /** The flags that were given, checked, under their own camelCase names. */
  flags: Flags;
  positionals: string[];
  /** With `forwardsUnknown`: every argument that is not one of the command's own flags, as typed. */
  forwarded: string[];
}

type Flags = Record<string, unknown>;

/** `--transpileOnly` and `--transpile-only` are one flag. */
function fold(name: string): string {
  return name.replaceAll('-', '').toLowerCase();
}

/** Numbers, booleans and JSON stay what they look like; whatever would not read back as typed (`1.10`, `007`) is text. */
function typedValue(text: string): unknown {
  if (/^'.*'$/s.test(text)) return text.slice(1, -1);
  try {
    const value: unknown = JSON.parse(text);
    return typeof value === 'number' && String(value) !== text ? text : value;
  } catch {
    return text;
  }
}

function parsePairs(flag: string, text: string, spec: OptionSpec): Flags {
  if (text === 'none') return {};
  const takesText = spec.schema.additionalProperties?.type === 'string';
  // A comma inside quotes belongs to the value.
  const pairs = text.split(/,(?=[^\s=,"']+=)(?=(?:[^"]*"[^"]*")*[^"]*$)/).map((pair): [string, unknown] => {
    const [, key, value] = /^([^=]+)=(.*)$/s.exec(pair) ?? [];
    if (key === undefined || value === undefined) {
      throw new UserError(flag, `"${pair}" is not a pair.`, `Write ${flag} name=value.`);
    }
    return [key, takesText || key.startsWith('@') ? value : typedValue(value)];
  });
  return Object.fromEntries(pairs);
}

function parseValue(flag: string, text: string, spec: OptionSpec, earlier: unknown): unknown {
  switch (spec.flag) {
    case 'list':
      return [...((earlier ?? []) as string[]), ...text.split(',').map((item) => item.trim())];
    case 'repeat':
      return [...((earlier ?? []) as string[]), text];
    case 'pairs':
      return { ...(earlier as Flags), ...parsePairs(flag, text, spec) };
    case 'number':
      return text.trim() === '' || Number.isNaN(Number(text)) ? text : Number(text);
    case 'text':
      return text;
    default:
      return text === 'true' || text === 'false' ? text === 'true' : text;
  }
}

/** Whether the argument after a flag is its value. */
function takes(spec: OptionSpec, next: string | undefined): next is string {
  if (next === undefined) return false;
  if (spec.flag === 'switch') return next === 'true' || next === 'false';
  return !/^--?[a-z]/i.test(next);
}

export function parseFlags(args: readonly string[], command: Grammar): Invocation<Flags> {
  const specs = Object.fromEntries(Object.entries(command.flags).filter(([, spec]) => spec.flag));
  const spellings = namesOf(specs);
  const long = new Map([...spellings].map(([spelling, name]) => [fold(spelling), name]));
  const canNegate = (name = ''): boolean => specs[name]?.flag === 'switch' || specs[name]?.flag === 'optional';
  const result: Invocation<Flags> = { flags: {}, positionals: [], forwarded: [] };
  const loose = command.forwardsUnknown ? result.forwarded : result.positionals;
  const queue = [...args];

  for (let arg = queue.shift(); arg !== undefined; arg = queue.shift()) {
    if (arg === '--') {
      loose.push(...(command.forwardsUnknown ? [arg] : []), ...queue.splice(0));
      break;
    }
    const [, dashes, typed, inline] = /^(--?)([a-z][^=]*)(?:=(.*))?$/is.exec(arg) ?? [];
    if (typed === undefined) {
      loose.push(arg);
      continue;
    }
    const flag = dashes + typed;
    const direct =
      dashes === '-' ? Object.keys(specs).find((name) => specs[name]?.short === typed) : long.get(fold(typed));
    const negated = dashes === '--' && /^no/i.test(typed) ? long.get(fold(typed).slice(2)) : undefined;
    const name = direct ?? (canNegate(negated) ? negated : undefined);
    const spec = name === undefined ? undefined : specs[name];
    if (name === undefined || !spec) {
      if (command.forwardsUnknown) {
        loose.push(arg);
        continue;
      }
      const negations = [...spellings].filter(([, own]) => canNegate(own)).map(([spelling]) => `no-${spelling}`);
      const guess = nearest(typed, [...spellings.keys(), ...negations, 'help']);
      throw new UserError(flag, 'there is no such flag.', `Did you mean --${guess}? --help lists them all.`);
    }
    const text = inline ?? (direct && takes(spec, queue[0]) ? queue.shift() : undefined);
    if (text === undefined && !canNegate(name)) {
      throw new UserError(flag, 'needs a value.', `Write ${flag} <value>. ${spec.help}.`);
    }
    const value = text === undefined ? true : parseValue(flag, text, spec, result.flags[name]);
    const mistake = checkValue(value, spec.schema, `--${name}`);
    if (mistake) throw new UserError(flag, mistake.problem.replace(`--${name} `, ''), mistake.remedy);
    result.flags[name] = direct ? value : !value;
  }
  if (!command.usage && result.positionals[0] !== undefined) {
    throw new UserError(result.positionals[0], 'this command takes flags only.', '--help lists them.');
  }
  return result;
}
