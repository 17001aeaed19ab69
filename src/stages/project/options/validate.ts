import { UserError } from '../../../base/errors';
import { didYouMean, quoted, suggest } from '../../../base/nearest';
import { isRecord } from '../../../base/read-text';
import { foreignOption, foreignValue } from './foreign-words';
import { optionSpecs, type InlineOptions } from './index';
import { SELECTORS } from './specs/per-output';
import type { OptionSpec, Schema } from './specs/spec';

export interface Mistake {
  problem: string;
  remedy: string;
}

const TYPE_NAMES = {
  string: 'a string',
  boolean: 'true or false',
  number: 'a number',
  array: 'a list',
  object: 'an object',
  function: 'a function',
  regexp: 'a regular expression',
};

function typeOf(value: unknown): string {
  if (Array.isArray(value)) return 'array';
  if (value instanceof RegExp) return 'regexp';
  return value === null ? 'null' : typeof value;
}

function alternatives(schema: Schema): Schema[] {
  return schema.anyOf?.flatMap(alternatives) ?? [schema];
}

function show(value: unknown): string {
  const type = typeOf(value);
  if (type === 'array' || type === 'object' || type === 'function' || type === 'regexp') return TYPE_NAMES[type];
  return type === 'string' ? JSON.stringify(value) : String(value);
}

function unknownKey(label: string, key: string, known: readonly string[]): Mistake {
  return { problem: `${label} has no key "${key}".`, remedy: suggest(key, known, quoted) };
}

function checkInside(value: unknown, schema: Schema, label: string): Mistake | undefined {
  const { items, properties = {}, additionalProperties, required = [] } = schema;
  if (Array.isArray(value) && items) {
    const place = (index: number): string => (label.startsWith('--') ? label : `${label}[${index}]`);
    return value.map((item, index) => checkValue(item, items, place(index))).find(Boolean);
  }
  if (schema.type !== 'object' || !isRecord(value)) return undefined;
  for (const [key, item] of Object.entries(value)) {
    const inner = Object.hasOwn(properties, key) ? properties[key] : additionalProperties;
    if (!inner) return unknownKey(label, key, Object.keys(properties));
    const mistake = item === undefined ? undefined : checkValue(item, inner, `${label}.${key}`);
    if (mistake) return mistake;
  }
  const missing = required.find((key) => value[key] === undefined);
  return missing ? { problem: `${label} lacks "${missing}".`, remedy: 'Add it.' } : undefined;
}

/** What is wrong with a value, if anything. `label` names it in the message. */
export function checkValue(value: unknown, schema: Schema, label: string): Mistake | undefined {
  const all = alternatives(schema);
  const fitting = all.filter((one) => one.enum?.includes(value as string) ?? (!one.type || one.type === typeOf(value)));
  if (fitting.length > 0) {
    const mistakes = fitting.map((one) => checkInside(value, one, label));
    return mistakes.every(Boolean) ? mistakes[0] : undefined;
  }
  const words = all.flatMap((one) => one.enum ?? []).map(String);
  const expected = [...words, ...all.flatMap((one) => (one.type ? [TYPE_NAMES[one.type]] : []))];
  const guess = typeof value === 'string' ? didYouMean(value, words) : undefined;
  return {
    problem: `${label} cannot be ${show(value)}.`,
    remedy: foreignValue(label, value) ?? `${guess ? `${guess} ` : ''}It takes: ${expected.join(', ')}.`,
  };
}

function checkOption(value: unknown, spec: OptionSpec, label: string): Mistake | undefined {
  if (!spec.perOutput || !isRecord(value)) return checkValue(value, spec.schema, label);
  const isPath = (key: string): boolean => /[./]/.test(key);
  const stray = Object.keys(value).find((key) => !isPath(key) && !(SELECTORS as readonly string[]).includes(key));
  if (stray !== undefined) return unknownKey(label, stray, SELECTORS);
  return checkValue(value, { type: 'object', additionalProperties: spec.schema }, label);
}

/** Each name and alias, and the name that it stands for. */
export function namesOf(specs: Readonly<Record<string, OptionSpec>>): Map<string, string> {
  return new Map(
    Object.entries(specs).flatMap(([name, { aliases = [] }]) => [name, ...aliases].map((key) => [key, name] as const)),
  );
}

/** Checks options from the file `where`, and returns them under their own names, without aliases or unset keys. */
export function validateOptions(
  given: unknown,
  where: string,
  { inline = false, prefix = '' }: { inline?: boolean; prefix?: string } = {},
): InlineOptions {
  if (!isRecord(given)) {
    throw new UserError(
      where,
      `the options are ${show(given)}.`,
      'Give an object, such as { "format": ["cjs", "esm"] }.',
    );
  }
  const names = namesOf(optionSpecs);
  const options: Record<string, unknown> = {};
  for (const [key, value] of Object.entries(given)) {
    if (key === '$schema' || value === undefined || value === null) continue;
    if (key === 'noClean' && typeof value === 'boolean') {
      options.clean = !value;
      continue;
    }
    const name = names.get(key);
    const spec = name === undefined ? undefined : optionSpecs[name];
    if (!name || !spec) {
      throw new UserError(
        where,
        `there is no option "${prefix}${key}".`,
        foreignOption(key, quoted) ??
          didYouMean(key, [...names.keys()], quoted) ??
          'tsx-pack build --help lists the options.',
      );
    }
    if (spec.flagOnly && !inline)
      throw new UserError(where, `"${prefix}${key}" is a flag only.`, `Pass --${key} instead.`);
    const mistake = checkOption(value, spec, prefix + key);
    if (mistake) throw new UserError(where, mistake.problem, mistake.remedy);
    options[name] = value;
  }
  if (isRecord(options.profiles)) {
    if (prefix.includes('profiles.'))
      throw new UserError(where, `${prefix}profiles: profiles do not nest.`, 'Move it up.');
    options.profiles = Object.fromEntries(
      Object.entries(options.profiles).map(([name, profile]) => [
        name,
        validateOptions(profile, where, { prefix: `${prefix}profiles.${name}.` }),
      ]),
    );
  }
  return options;
}
