import { isDeepStrictEqual } from 'node:util';
import type { OldBuild } from '../../old/types';
import { shapeOf, textsOf } from './texts';

/** Something that a config has read, and that may be otherwise at the next build. */
export interface Input {
  /** The variable that holds it. */
  name: string;
  value: string;
  /** The code that reads it in our config. */
  code: string;
}

/** The variable in which package managers give a script the package's version. */
export const VERSION = 'npm_package_version';

/** Runs the config again, with other values. It gives nothing if the config refuses them. */
export type Rerun = (values: Record<string, string | undefined>) => Promise<OldBuild[] | undefined>;

/** What became of the builds when one input had another value. */
export interface Probe extends Input {
  /** That value. */
  standIn: string;
  /** The keys of the texts that changed. */
  changed: string[];
  /** Whether some text held the stand-in. */
  isCopied: boolean;
  /** Whether anything else changed. */
  decides: boolean;
}

/** Finds out what depends on an input. `number` tells its stand-in from those of the others. */
export async function probe(input: Input, number: number, builds: readonly OldBuild[], rerun: Rerun): Promise<Probe> {
  const texts = textsOf(builds);
  const mark = `Probe${number}End`;
  // A config may insist on a form, such as that of a URL, which the second one keeps.
  for (const standIn of [input.name === VERSION ? `987.654.321-${mark}` : mark, input.value + mark]) {
    const other = await rerun({ [input.name]: standIn });
    if (!other) continue;
    const others = textsOf(other);
    const keys = new Set([...texts.keys(), ...others.keys()]);
    return {
      ...input,
      standIn,
      changed: [...keys].filter((key) => !isDeepStrictEqual(texts.get(key)?.value, others.get(key)?.value)),
      isCopied: [...others.values()].some(({ value }) => String(value).includes(standIn)),
      decides: shapeOf(other) !== shapeOf(builds),
    };
  }
  return { ...input, standIn: mark, changed: [...texts.keys()], isCopied: false, decides: true };
}

/** A text as its constant parts, and the inputs whose stand-ins lie between them. */
export function partsOf(text: string, probes: readonly Probe[]): (string | Probe)[] {
  return probes
    .reduce<(string | Probe)[]>(
      (parts, one) =>
        parts.flatMap((part) =>
          typeof part === 'string'
            ? part.split(one.standIn).flatMap((rest, at) => (at > 0 ? [one, rest] : rest))
            : part,
        ),
      [text],
    )
    .filter((part) => part !== '');
}
