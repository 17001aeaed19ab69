/** The part of JSON Schema that options need, and `function`, for what only a JavaScript config can hold. */
export interface Schema {
  type?: 'string' | 'boolean' | 'number' | 'array' | 'object' | 'function' | 'regexp';
  enum?: readonly (string | boolean)[];
  items?: Schema;
  properties?: Readonly<Record<string, Schema>>;
  required?: readonly string[];
  /** The schema of keys beyond `properties`. Without it, there may be none. */
  additionalProperties?: Schema;
  anyOf?: readonly Schema[];
}

/** How an option is typed on the command line. */
export type FlagKind =
  /** `--x`, `--no-x`, `--x=false` */
  | 'toggle'
  /** `--x value` */
  | 'text'
  /** `--x 3` */
  | 'number'
  /** `--x a,b --x c` */
  | 'list'
  /** `--x a --x b`, for values that may hold commas */
  | 'repeat'
  /** `--x a=1,b=2` */
  | 'pairs'
  /** `--x`, `--no-x` or `--x value` */
  | 'optional';

/** Everything about one option. Flags, validation, `--help`, the JSON Schema and the docs all follow from it. */
export interface OptionSpec {
  schema: Schema;
  /** Plain sentences, the last without its full stop. */
  help: string;
  /** Without it, the option has no flag. */
  flag?: FlagKind;
  /** It has a flag, but no place in the config. */
  flagOnly?: true;
  short?: string;
  /** Other tools' names for it, in camelCase. */
  aliases?: readonly string[];
  /** The value that `optionOf` gives where none is set. */
  default?: string | boolean | number;
  /** In place of `default`, where no one value is that: what holds without the option, in words. */
  unset?: string;
  /** In the config it may also be a map from output to value. */
  perOutput?: true;
  /** It changes nothing that a build makes or returns, so a cached build holds whatever its value. */
  keepsOutputs?: true;
}

export type Specs<T> = { readonly [Name in keyof Required<T>]: OptionSpec };

export const string: Schema = { type: 'string' };
export const boolean: Schema = { type: 'boolean' };
export const number: Schema = { type: 'number' };
export const callable: Schema = { type: 'function' };
export const anything: Schema = {};
export const oneOf = (...values: (string | boolean)[]): Schema => ({ enum: values });
export const either = (...anyOf: Schema[]): Schema => ({ anyOf });
export const listOf = (items: Schema): Schema => ({ type: 'array', items });
export const oneOrMany = (item: Schema): Schema => either(item, listOf(item));
export const mapOf = (values: Schema): Schema => ({ type: 'object', additionalProperties: values });
export const record = (properties: Record<string, Schema>, required?: string[]): Schema => ({
  type: 'object',
  properties,
  ...(required && { required }),
});

/** An option that is on or off. It is off unless `rest` says otherwise. */
export function toggle(help: string, rest: Partial<OptionSpec> = {}): OptionSpec {
  return { schema: boolean, flag: 'toggle', help, ...(!rest.unset && { default: false }), ...rest };
}

/** An option that takes one string. */
export function text(help: string, rest: Partial<OptionSpec> = {}): OptionSpec {
  return { schema: string, flag: 'text', help, ...rest };
}

/** Marks each of the specs with `keepsOutputs`. */
export function keepingOutputs<T extends Record<string, OptionSpec>>(specs: T): T {
  return Object.fromEntries(Object.entries(specs).map(([name, spec]) => [name, { ...spec, keepsOutputs: true }])) as T;
}

export function toList<T>(value: T | readonly T[] | undefined): T[] {
  if (value === undefined) return [];
  return Array.isArray(value) ? [...(value as readonly T[])] : [value as T];
}
