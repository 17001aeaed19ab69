import { isDeepStrictEqual } from 'node:util';
import { optionSpecs, type Config, type Options } from '../../stages/project/options';

/** One command that builds or watches a package. */
export interface Need {
  /** What to call its profile, if it needs one. */
  name: string;
  isWatch: boolean;
  /** Whether its command makes other builds too. Only profiles can tell those apart. */
  isPart?: boolean;
  options: Options;
  files: readonly string[];
}

export interface Settled {
  config: Config;
  /** What each command has to be told beside the config. */
  flags: string[][];
}

/** Text that every shell, and any quotes around the command, leave as it is. */
const PLAIN = /^[\w@./][\w@./:-]*$/;

function asFlag([name, value]: [string, unknown]): string[] | undefined {
  const kind = optionSpecs[name]?.flag;
  if (kind === undefined) return undefined;
  if (typeof value === 'boolean') return [value ? `--${name}` : `--no-${name}`];
  const items: unknown[] = Array.isArray(value) && kind === 'list' ? value : [value];
  const isPlain = items.length > 0 && items.every((item) => typeof item === 'string' && PLAIN.test(item));
  return isPlain ? [`--${name}`, items.join(',')] : undefined;
}

function pick(options: Options, keeps: (name: keyof Options, value: unknown) => boolean): Options {
  return Object.fromEntries(Object.entries(options).filter(([name, value]) => keeps(name as keyof Options, value)));
}

/**
 * What all builds agree on goes in the config. The rest goes on each command line, as flags if flags can say it, and
 * else as a profile. `taken` are the names of the profiles that the package has already.
 */
export function settle(needs: readonly Need[], taken: readonly string[] = []): Settled {
  const builds = needs.some((need) => !need.isWatch) ? needs.filter((need) => !need.isWatch) : needs;
  const shared = pick(builds[0]?.options ?? {}, (name, value) =>
    builds.every(({ options }) => isDeepStrictEqual(options[name], value)),
  );
  const profiles: Record<string, Options> = {};

  const flags = needs.map((need) => {
    // Nothing that a watch writes is published, so one that writes the files of the only build follows its lead.
    const follows =
      !builds.includes(need) &&
      builds.every(({ options }) =>
        isDeepStrictEqual([options.entries, options.skip], [shared.entries, shared.skip]),
      ) &&
      builds.some(({ files }) => files.some((file) => need.files.includes(file)));
    const own = pick(
      need.options,
      (name, value) => !isDeepStrictEqual(shared[name], value) && !(follows && /^(entries|skip|globals)$/.test(name)),
    );
    if (!follows && shared.entries && !need.options.entries) own.entries = {};
    if (!follows && shared.skip && !need.options.skip) own.skip = [];
    const words = Object.entries(own).map(asFlag);
    if (!need.isPart && words.length <= 3 && words.every((one) => one !== undefined)) return words.flat();

    let name = Object.keys(profiles).find((one) => isDeepStrictEqual(profiles[one], own));
    const stem =
      need.name
        .replace(/^build\W(?=\w)/, '')
        .replace(/\W+/g, '-')
        .replace(/^-/, '') || 'build';
    for (let count = 1; name === undefined; count++) {
      const candidate = count === 1 ? stem : `${stem}-${count}`;
      if (!['all', 'true', 'false', ...taken].includes(candidate) && !(candidate in profiles)) name = candidate;
    }
    profiles[name] = own;
    return ['--profile', name];
  });
  return { config: Object.keys(profiles).length > 0 ? { ...shared, profiles } : shared, flags };
}
