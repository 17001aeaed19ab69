import { UserError } from '../../base/errors';
import { quoted, suggest } from '../../base/nearest';
import { toList } from '../../stages/project/options/specs/spec';
import type { Examination } from './examination';
import { binsOf } from '../consumer/manifest';
import type { Loader, ProbeReport } from '../consumer/probe';
import { NODE_CONDITIONS, runProbe, type Attempt } from '../consumer/run-probe';
import { isNamedBy, isScript, type Subpath, type Target } from '../consumer/subpaths';
import type { EntryOutcome } from './types';

interface Planned extends Attempt {
  loader: Loader;
  target: Target;
}

export interface Load extends Planned {
  report: ProbeReport;
}

export interface LoadedEntry {
  entry: Subpath;
  loads: Load[];
  skipped?: string;
}

/** The subpaths that an option names, by subpath, specifier or pattern. */
function chosen({ subpaths }: Examination, option: 'skip' | 'dom', value: boolean | string | string[] = []): Subpath[] {
  if (typeof value === 'boolean') return value ? subpaths : [];
  return toList(value).flatMap((pattern) => {
    const found = subpaths.filter((one) => isNamedBy(pattern, one));
    if (found.length > 0 || pattern.includes('*') || subpaths.length === 0) return found;
    const names = subpaths.map(({ subpath }) => subpath);
    throw new UserError(`check.${option}`, `the package has no subpath "${pattern}".`, suggest(pattern, names, quoted));
  });
}

/** Each way of loading that `exports` offers. One that it does not offer is no fault. */
function attemptsFor({ specifier, resolve }: Subpath, dom: boolean, extra: string[]): Planned[] {
  return (['require', 'import'] as const).flatMap((loader) =>
    (['development', 'production'] as const).flatMap((env) => {
      const conditions = [env, ...extra];
      const target = resolve([...NODE_CONDITIONS, loader, ...conditions]);
      // Node cannot load JSX, and consumers should hear that from the check first. TypeScript has a finding of its own.
      const isCode = target && (isScript(target.file) || target.file.endsWith('.jsx'));
      return isCode ? [{ specifier, loader, env, conditions, dom, target }] : [];
    }),
  );
}

/** Loads every export by `require` and `import`, under development and production. */
export async function loadEntries(examination: Examination): Promise<LoadedEntry[]> {
  const { subpaths, options, consumer, packed } = examination;
  const [skip, dom] = [chosen(examination, 'skip', options.skip), chosen(examination, 'dom', options.dom)];
  const bins = binsOf(packed.manifest).map(([, file]) => file);

  const load = async (entry: Subpath): Promise<LoadedEntry[]> => {
    const forNode = attemptsFor(entry, dom.includes(entry), []);
    const attempts = forNode.length > 0 ? forNode : attemptsFor(entry, true, ['browser']);
    if (attempts.length === 0) return [];
    const skipped = (reason: string): LoadedEntry[] => [{ entry, loads: [], skipped: reason }];
    if (skip.includes(entry)) return skipped('check.skip names it');
    if (attempts.some(({ target }) => bins.includes(target.file))) return skipped('it is a command');
    if (forNode.length === 0 && !dom.includes(entry))
      return skipped('it is for browsers only; check.dom would load it');
    const loads = attempts.map(async (one) => ({ ...one, report: await runProbe(consumer, one, options.timeout) }));
    return [{ entry, loads: await Promise.all(loads) }];
  };
  return (await Promise.all(subpaths.map(load))).flat();
}

export function outcomeOf({ entry, loads, skipped }: LoadedEntry): EntryOutcome {
  const loaded = [...new Set(loads.map(({ loader }) => loader))].filter((loader) =>
    loads.every((load) => load.loader !== loader || load.report.ending.how === 'loaded'),
  );
  return { subpath: entry.subpath, loaded, skipped };
}

/** Some of an entry's loads, in words: `require`, `production`, `import in development`. Nothing for all of them. */
export function nameLoads(some: readonly Load[], all: readonly Load[]): string {
  if (some.length === all.length) return '';
  const names = some.map(({ loader, env }) => {
    if (all.every((load) => load.env !== env || some.includes(load)) && some.every((load) => load.env === env))
      return env;
    return all.every((load) => load.loader !== loader || some.includes(load)) ? loader : `${loader} in ${env}`;
  });
  return [...new Set(names)].join(' and ');
}
