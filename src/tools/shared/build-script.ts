import { isRecord } from '../../base/read-text';
import { readShell, type Word } from '../../base/shell';
import type { InlineOptions } from '../../stages/project/options';
import { buildGrammar } from '../../stages/project/options/build-grammar';
import { parseFlags } from '../../stages/project/options/flags';
import type { PackageJson } from '../../stages/project/types';

export interface BuildScript {
  name: string;
  /** The flags that it gives to `tsx-pack build`. */
  options: InlineOptions;
  /** Whether it does nothing else, so that a build with those flags leaves the same files. */
  isPlain: boolean;
}

/** The first `tsx-pack build` in a script, from that word to the end of its command. */
function buildIn(script: string): Word[] | undefined {
  for (const words of readShell(script)) {
    if (typeof words === 'string') continue;
    const at = words.findIndex(({ value }, index) => value === 'tsx-pack' && words[index + 1]?.value === 'build');
    if (at >= 0) return words.slice(at);
  }
  return undefined;
}

/** Undefined where only a shell knows what the words stand for, or where they are no single build of this package. */
function optionsIn([, , ...args]: readonly Word[]): InlineOptions | undefined {
  if (args.some(({ isDynamic }) => isDynamic)) return undefined;
  try {
    const { flags, positionals } = parseFlags(
      args.map(({ value }) => value),
      buildGrammar,
    );
    const { watch, dryRun, ...options } = flags;
    delete options.check;
    if (positionals.length > 0) options.entry = [options.entry ?? [], positionals].flat();
    return watch || dryRun || options.cwd !== undefined ? undefined : options;
  } catch {
    return undefined;
  }
}

/** How package.json says that the package is built, if it does. */
export function readBuildScript({ scripts }: PackageJson): BuildScript | undefined {
  if (!isRecord(scripts)) return undefined;
  const name = ['build', 'prepack', 'prepare'].find(
    (one) => typeof scripts[one] === 'string' && (one === 'build' || buildIn(scripts[one])),
  );
  if (!name) return undefined;
  const text = String(scripts[name]).trim();
  const words = buildIn(text);
  const options = words && optionsIn(words);
  const isAlone = words?.[0]?.start === 0 && words.at(-1)?.end === text.length;
  const hasHooks = Boolean(scripts[`pre${name}`] ?? scripts[`post${name}`]);
  return { name, options: options ?? {}, isPlain: options !== undefined && isAlone && !hasHooks };
}
