import { optionSpecs, type Options } from './index';
import { valueFor, type PerOutput } from './specs/per-output';

type Given<Name extends keyof Options> = NonNullable<Options[Name]>;

/** An option's value, or the default in its spec. */
export function optionOf<Name extends keyof Options>(options: Options, name: Name): Given<Name> {
  return (options[name] ?? optionSpecs[name]?.default) as Given<Name>;
}

/** As `optionOf`, for one output, whose `selectors` are listed from the most to the least specific. */
export function outputOptionOf<Name extends keyof Options>(
  options: Options,
  name: Name,
  selectors: readonly string[],
): Extract<Given<Name>, string | boolean> {
  const value = valueFor(options[name] as PerOutput<string | boolean>, selectors) ?? optionSpecs[name]?.default;
  return value as Extract<Given<Name>, string | boolean>;
}
