import { isRecord } from '../../../../base/read-text';

export const FORMAT_NAMES = ['cjs', 'esm', 'modern', 'esm-browser', 'umd', 'iife', 'amd', 'system'] as const;
export type FormatName = (typeof FORMAT_NAMES)[number];

/** What a per-output map may be keyed by, beside an output's path. */
export const SELECTORS = ['default', ...FORMAT_NAMES, 'es', 'development', 'production', 'bin', 'browser'] as const;

/** One value for every output, or a map such as `{ default: true, umd: 'hidden' }`. */
export type PerOutput<T> = T | { [Selector in (typeof SELECTORS)[number] | (string & {})]?: T };

/** The value for an output, whose `selectors` are listed from the most to the least specific. */
export function valueFor<T extends string | boolean>(
  option: PerOutput<T> | undefined,
  selectors: readonly string[],
): T | undefined {
  if (!isRecord(option)) return option;
  const values = new Map(Object.entries(option).map(([key, value]) => [key.replace(/^\.\//, ''), value as T]));
  return [...selectors, 'default'].map((selector) => values.get(selector)).find((value) => value !== undefined);
}
