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
  /** The words, as typed, of the flags that `options` lacks because only a shell knows their values. */
  unknown: string[];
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

/** Whether only a shell knows what a word stands for, or it is the flag before such a value. */
function isUnknown({ value, isDynamic }: Word, next: Word | undefined): boolean {
  return isDynamic || (/^-[^=]+$/.test(value) && next !== undefined && next.isDynamic && !next.value.startsWith('-'));
}

/** Undefined where the words are no single build of this package. */
function optionsIn(args: readonly Word[]): InlineOptions | undefined {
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
  const args = words?.slice(2) ?? [];
  const unknown = args.filter((word, at) => isUnknown(word, args[at + 1]));
  const isElsewhere = unknown.some(({ value }) => /^--cwd\b/.test(value));
  const options = words && !isElsewhere ? optionsIn(args.filter((word) => !unknown.includes(word))) : undefined;
  const isAlone = words?.[0]?.start === 0 && words.at(-1)?.end === text.length;
  const hasHooks = Boolean(scripts[`pre${name}`] ?? scripts[`post${name}`]);
  const isPlain = options !== undefined && unknown.length === 0 && isAlone && !hasHooks;
  return { name, options: options ?? {}, unknown: options ? unknown.map(({ raw }) => raw) : [], isPlain };
}
