import { parseFlags } from '../../stages/project/options/flags';
import { optionSpecs, type InlineOptions } from '../../stages/project/options';
import { toggle } from '../../stages/project/options/specs/spec';
import type { PackageJson } from '../../stages/project/types';
import { isRecord } from '../../base/read-text';

export interface BuildScript {
  name: string;
  /** The flags that it gives to `tsx-pack build`. */
  options: InlineOptions;
  /** Whether it does nothing else, so that a build with those flags leaves the same files. */
  isPlain: boolean;
}

const WORD = /(?:"[^"]*"|'[^']*'|[^\s"'&|;])+/g;
const BUILD = /(?:^|[\s&|;])tsx-pack\s+build\b((?:"[^"]*"|'[^']*'|[^"'&|;])*)/;

function optionsIn(args: string): InlineOptions | undefined {
  const words = (args.match(WORD) ?? []).map((word) => word.replace(/"([^"]*)"|'([^']*)'/g, '$1$2'));
  try {
    const grammar = {
      usage: '[entries]',
      flags: { ...optionSpecs, check: toggle('') },
      examples: [],
      run: async () => 0,
    };
    const { flags, positionals } = parseFlags(words, grammar);
    delete flags.check;
    if (positionals.length > 0) flags.entry = [flags.entry ?? [], positionals].flat();
    return flags.cwd === undefined ? flags : undefined;
  } catch {
    return undefined;
  }
}

/** How package.json says that the package is built, if it does. */
export function readBuildScript({ scripts }: PackageJson): BuildScript | undefined {
  if (!isRecord(scripts)) return undefined;
  const name = ['build', 'prepack', 'prepare'].find(
    (one) => typeof scripts[one] === 'string' && (one === 'build' || BUILD.test(scripts[one])),
  );
  if (!name) return undefined;
  const text = String(scripts[name]).trim();
  const [whole, args = ''] = BUILD.exec(text) ?? [];
  // Only a shell knows what these stand for.
  const options = whole === undefined || /[$`%<>\\]/.test(args) ? undefined : optionsIn(args);
  const hasHooks = Boolean(scripts[`pre${name}`] ?? scripts[`post${name}`]);
  return { name, options: options ?? {}, isPlain: options !== undefined && whole === text && !hasHooks };
}
