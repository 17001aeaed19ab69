import type { Settings } from './settings';
import type { Survey } from './survey';

const DIGITS = 'abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789';

/** What the language and module interop read by name. */
const NEVER = ['__proto__', '__esModule', 'constructor', 'prototype', 'default', 'exports'];

/** `_a`, `_b` and so on. Lone letters are what helpers and minified packages call their own properties. */
function shortName(index: number): string {
  const rest = Math.floor(index / DIGITS.length);
  return (rest > 0 ? shortName(rest - 1) : '_') + DIGITS[index % DIGITS.length];
}

/** Terser does not export its list of built-in and DOM properties, so this asks which names it would rename. */
async function withoutBuiltins(names: readonly string[]): Promise<string[]> {
  if (names.length === 0) return [];
  const { minify } = await import('terser');
  const nameCache: { props?: { props?: object } } = {};
  const code = `x = ${JSON.stringify(Object.fromEntries(names.map((name) => [name, 0])))}`;
  await minify(code, { compress: false, mangle: { properties: true }, nameCache });
  return names.filter((name) => Object.hasOwn(nameCache.props?.props ?? {}, `$${name}`));
}

/** The short name of each property that is to be mangled: the one in `known`, or else a new one. */
export async function chooseNames(
  surveys: readonly Survey[],
  settings: Settings,
  known: ReadonlyMap<string, string>,
): Promise<Map<string, string>> {
  const all = (field: keyof Survey): Set<string> => new Set(surveys.flatMap((survey) => survey[field]));
  const counts = new Map<string, number>();
  for (const name of surveys.flatMap(({ keys }) => keys)) counts.set(name, (counts.get(name) ?? 0) + 1);
  const loose = all('loose');
  const quoted = settings.keepQuoted === true ? all('quoted') : [];
  const fixed = new Set([...NEVER, ...settings.reserved, ...all('linked'), ...quoted]);
  const isWanted = (name: string): boolean =>
    counts.has(name) && !fixed.has(name) && (settings.regex?.test(name) ?? true);
  const names = new Map([...known].filter(([name]) => isWanted(name)));
  if (settings.onlyStored) return names;

  const fresh = [...counts.keys()]
    .filter((name) => isWanted(name) && !known.has(name) && !loose.has(name) && /^[a-z_$][\w$]{2,}$/i.test(name))
    .sort((a, b) => (counts.get(b) ?? 0) - (counts.get(a) ?? 0) || (a < b ? -1 : 1));
  const taken = new Set([...fixed, ...loose, ...counts.keys(), ...known.keys(), ...known.values()]);
  let next = 0;
  for (const name of settings.builtins ? fresh : await withoutBuiltins(fresh)) {
    while (taken.has(shortName(next))) next++;
    names.set(name, shortName(next++));
  }
  return names;
}
