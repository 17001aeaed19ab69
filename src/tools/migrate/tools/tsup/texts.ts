import { isRecord } from '../../../../base/read-text';
import type { OldBuild } from '../../old/types';

/** The options that hold the user's own text. No file's name depends on them, so they can be computed at each build. */
const TEXT_OPTIONS = ['define', 'banner', 'footer', 'onSuccess'];

/** One value among those options. */
export interface Text {
  /** For the user, such as `define.VERSION`. */
  name: string;
  value: unknown;
  /** Undefined takes the value out. */
  replace(value: string | undefined): void;
}

/** Each value, by a key that is the same for each run of one config. */
export function textsOf(builds: readonly OldBuild[]): Map<string, Text> {
  const texts = new Map<string, Text>();
  const visit = (holder: Record<string, unknown>, key: string, at: number, above: readonly string[]): void => {
    const [value, keys] = [holder[key], [...above, key]];
    if (isRecord(value) || Array.isArray(value)) {
      for (const inner of Object.keys(value)) visit(value as Record<string, unknown>, inner, at, keys);
    } else if (value !== undefined) {
      const replace = (next: string | undefined): void => {
        if (next === undefined) delete holder[key];
        else holder[key] = next;
      };
      texts.set(JSON.stringify([at, keys]), { name: keys.join('.'), value, replace });
    }
  };
  for (const [at, { options }] of builds.entries())
    for (const key of TEXT_OPTIONS) visit(options as Record<string, unknown>, key, at, []);
  return texts;
}

/** All else that the builds say, as text to compare. */
export function shapeOf(builds: readonly OldBuild[]): string {
  return JSON.stringify(builds, (key, value: unknown) => (TEXT_OPTIONS.includes(key) ? undefined : value));
}
