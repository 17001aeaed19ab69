import type { LiveValues, OldBuild, Translation, Variables } from '../../old/types';
import type { BundlerConfig } from './config';
import { watchEnvironment, type EnvironmentUse } from './environment';
import { VERSION, partsOf, probe, type Input, type Probe, type Rerun } from './probes';
import { textsOf, type Text } from './texts';

/** What one run of a config comes to. */
export interface Reading {
  config: BundlerConfig;
  builds: OldBuild[];
}

/** Reads the config and translates it. With a `version`, the config finds that one in package.json. */
export type Read = (translation: Translation, version?: string) => Promise<Reading>;

const codeOf = (name: string): string =>
  name === VERSION
    ? 'pkg.version'
    : `process.env${/^[a-z_]\w*$/i.test(name) ? `.${name}` : `[${JSON.stringify(name)}]`}`;

/** Whether the config's own text has the value, which is then no secret. */
const isSpelled = ({ code }: BundlerConfig, value: unknown): boolean =>
  typeof value === 'boolean' || [...code.values()].some((text) => text.includes(String(value)));

/** The variables that are the same at each run of the script. */
function constantsOf({ project: { pkg }, script }: Translation): Variables {
  const spelled = Object.entries(script?.variables ?? {}).filter(([, { isDynamic }]) => !isDynamic);
  return {
    npm_package_name: pkg.name,
    npm_lifecycle_event: script?.name,
    ...Object.fromEntries(spelled.map(([name, { value }]) => [name, value])),
  };
}

/** Gives the code for each text that holds an input as it is. */
async function codeForTexts(
  texts: ReadonlyMap<string, Text>,
  copied: readonly Probe[],
  rerun: Rerun,
): Promise<{ codes: Map<string, string>; restless: Set<string> }> {
  const run = async (values: Record<string, string | undefined>): Promise<Map<string, Text>> =>
    textsOf((await rerun(values)) ?? []);
  const marked = await run(Object.fromEntries(copied.map(({ name, standIn }) => [name, standIn])));
  const unset = await run(Object.fromEntries(copied.flatMap(({ name }) => (name === VERSION ? [] : [[name]]))));
  // The true values come last, in case the config writes them to a file.
  const again = await run({});
  const restless = new Set([...texts].flatMap(([key, { value }]) => (again.get(key)?.value === value ? [] : key)));

  const codes = new Map<string, string>();
  for (const [key, { value }] of texts) {
    const parts = partsOf(String(marked.get(key)?.value), copied);
    const filled = parts.map((part) => (typeof part === 'string' ? part : part.value)).join('');
    if (parts.every((part) => typeof part === 'string') || (filled !== value && !restless.has(key))) continue;
    const code = parts.map((part) => (typeof part === 'string' ? JSON.stringify(part) : part.code)).join(' + ');
    const fallback = parts.length === 1 ? unset.get(key)?.value : undefined;
    const hasFallback = fallback !== undefined && fallback !== value;
    codes.set(key, hasFallback ? `${code} ?? ${JSON.stringify(fallback)}` : code);
  }
  return { codes, restless };
}

/** The variables that the config's own files have asked for by name. */
function namedReads({ code }: BundlerConfig, { reads, listers }: EnvironmentUse): string[] {
  const isOwn = (caller: string): boolean =>
    !listers.has(caller) && [...code.keys()].some((one) => caller.includes(one));
  return [...reads].flatMap(([name, { callers }]) => ([...callers].some(isOwn) ? name : []));
}

/**
 * Runs the config as its script would, and sees what it takes from the environment and from the package's version.
 * Written down, those values would go stale, and a secret would be committed. So each gives way to code that reads it.
 */
export async function readWithLiveValues(
  translation: Translation,
  read: Read,
): Promise<Reading & { live: LiveValues }> {
  const { project, script, note } = translation;
  const { version } = project.pkg;
  const constants = constantsOf(translation);
  const ofScript = Object.entries(script?.variables ?? {}).map(([name, { value }]) => [name, value]);
  const given: Variables = { [VERSION]: version, ...Object.fromEntries(ofScript), ...constants };
  const [reading, use] = await watchEnvironment({ given }, () => read(translation));
  const { config, builds } = reading;
  const live = new Map<string, string>();
  if (config.code.size === 0) return { ...reading, live };

  const rerun: Rerun = async (forced) => {
    const quietly = (): Promise<Reading> => read({ ...translation, note: () => undefined }, forced[VERSION]);
    try {
      return (await watchEnvironment({ given, forced }, quietly))[0].builds;
    } catch {
      return undefined;
    }
  };
  const varies = (name: string): boolean =>
    use.writes.has(name) ? !isSpelled(config, use.writes.get(name)) : !Object.hasOwn(constants, name);
  const values = new Map([...use.reads].map(([name, { value }]) => [name, value])).set(VERSION, version);
  // NODE_ENV decides more than the text that holds it, and all of that has to agree.
  const inputs = [...values].flatMap(([name, value]): Input[] =>
    value && name !== 'NODE_ENV' && varies(name) ? [{ name, value, code: codeOf(name) }] : [],
  );
  const probes: Probe[] = [];
  for (const input of inputs) probes.push(await probe(input, probes.length, builds, rerun));
  const texts = textsOf(builds);
  const copied = probes.filter(({ isCopied }) => isCopied);
  const { codes, restless } = await codeForTexts(texts, copied, rerun);

  const { where } = config;
  const loaded = [...use.writes].filter(([name]) => varies(name));
  const fixed = new Set(namedReads(config, use).filter((name) => varies(name) && name !== VERSION));
  for (const { name } of copied) fixed.delete(name);
  for (const { name, decides, changed } of probes)
    if (decides || changed.some((key) => !codes.has(key) && !restless.has(key))) fixed.add(name);
  const needed = new Set(copied.flatMap(({ name }) => (use.writes.has(name) && varies(name) ? name : [])));
  for (const [key, text] of texts) {
    // dotenv also hands the values that it sets straight to its caller.
    const [fromFile] = (!isSpelled(config, text.value) && loaded.find(([, value]) => value === text.value)) || [];
    if (fromFile) needed.add(fromFile);
    const code = codes.get(key) ?? (fromFile && codeOf(fromFile));
    if (code) {
      // No option can hold a null character by itself, and no flag is made of one.
      live.set(`\0${code}`, code);
      text.replace(`\0${code}`);
    } else if (!restless.has(key) && !isSpelled(config, text.value)) {
      const sources = probes.filter(({ name, changed }) => name !== VERSION && changed.includes(key));
      if (
        version &&
        String(text.value)
          .split(/[^\d.]+/)
          .includes(version)
      )
        fixed.add(VERSION);
      if (sources.length === 0) continue;
      text.replace(undefined);
      note({
        where,
        problem: `computes ${text.name} from ${sources.map((one) => one.code).join(', ')}. It was left out, as it may hold a secret.`,
        remedy: 'Compute it in tsx-pack.config.ts before you publish.',
      });
    }
  }
  if (needed.size > 0) {
    note({
      where,
      problem: `sets ${[...needed].join(', ')} by itself, as from a .env file. The build now reads the environment instead.`,
      remedy: 'Load that file at the top of tsx-pack.config.mjs.',
    });
  }
  const isListed = [...use.listers].some((caller) => [...config.code.keys()].some((file) => caller.includes(file)));
  const stale = [
    ...[...fixed].map((name) => (name === VERSION ? "the package's version" : codeOf(name))),
    ...(isListed ? ['the list of all variables'] : []),
    ...([...config.code.values()].some((text) => /\bDate\b/.test(text)) ? ['the date'] : []),
  ];
  if (stale.length > 0) {
    note({
      where,
      problem: `reads ${stale.join(', ')}. The options were written as they are now, and will not follow that.`,
      remedy: 'Move what has to vary to tsx-pack.config.ts, where it can be computed.',
    });
  }
  return { ...reading, live };
}
