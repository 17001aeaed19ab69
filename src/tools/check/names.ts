import { listNames } from '../shared/list-names';
import type { Declarations } from './declarations';
import type { Examination } from './examination';
import { nameLoads, type Load, type LoadedEntry } from './load';
import type { Finding } from './types';

/** The export names of an entry, as one kind of consumer sees them. */
interface View {
  source: Load | string;
  isTypes?: boolean;
  /** Every other view must have these. */
  names: readonly string[];
  /** It has these too, though others need not. */
  extra?: readonly string[];
  /** It may have any name beyond those. */
  partial?: boolean;
}

function runtimeViews({ code }: Examination, loads: readonly Load[], hasTypes: boolean): View[] {
  const endings = loads.flatMap((load) =>
    load.report.ending.how === 'loaded' ? [{ load, ...load.report.ending }] : [],
  );
  const isCommonJs = (load: Load): boolean => !code.scan(load.target.file)?.exports;
  const hasDefault = endings.some(({ load, names }) => !isCommonJs(load) && names.includes('default'));
  return endings.flatMap(({ load, names, shape }): View[] => {
    if (shape === 'value' || (shape === 'plain' && !names.includes('default'))) {
      // `module.exports` itself is then the default export, and its properties may be just that value's.
      const isValue = hasDefault || shape === 'value';
      return [{ source: load, names: isValue ? [] : names, extra: ['default', ...names] }];
    }
    if (shape !== 'namespace' || !isCommonJs(load)) return [{ source: load, names }];
    // Node guesses the names of CommonJS from its text. Are the Types Wrong reports those that it misses.
    const isAssigned = !endings.some((other) => other.shape === 'flagged');
    return [{ source: load, names: [], extra: names, partial: hasTypes || isAssigned }];
  });
}

/** The file that only bundlers take need not load in Node, so its names are read from its text. */
function bundlerView({ code }: Examination, { entry, loads }: LoadedEntry): View[] {
  const target = entry.resolve(['module', 'import', 'production']);
  if (!target?.via.includes('module') || loads.some((load) => load.target.file === target.file)) return [];
  const exported = code.exportsOf(target.file);
  return exported ? [{ source: target.file, ...exported }] : [];
}

function typeViews({ entry, loads }: LoadedEntry, declarations: Declarations | undefined): View[] {
  const declared = [...new Set(loads.map(({ loader }) => loader))].flatMap(
    (loader) => declarations?.of(entry.specifier, loader) ?? [],
  );
  return [...new Map(declared.map((one) => [one.file, one])).values()].map(({ file, values, unsure, partial }) => ({
    source: file,
    isTypes: true,
    names: values,
    extra: unsure,
    partial,
  }));
}

/** Names that differ between formats, environments or the declarations. */
export function compareNames(examination: Examination, loaded: LoadedEntry, declarations?: Declarations): Finding[] {
  const types = typeViews(loaded, declarations);
  const runtime = runtimeViews(examination, loaded.loads, types.length > 0);
  if (runtime.length === 0) return [];
  const views = [...runtime, ...bundlerView(examination, loaded), ...types];

  const groups = new Map<string, { names: string[]; having: View[]; lacking: View[] }>();
  for (const name of [...new Set(views.flatMap(({ names }) => names))].sort()) {
    const having = views.filter((view) => view.names.includes(name) || view.extra?.includes(name));
    const lacking = views.filter((view) => !view.partial && !having.includes(view));
    const key = lacking.map((view) => views.indexOf(view)).join();
    if (lacking.length > 0) groups.set(key, { names: [...(groups.get(key)?.names ?? []), name], having, lacking });
  }
  const label = (some: readonly View[], among: readonly View[]): string => {
    const loadsOf = (from: readonly View[]): Load[] =>
      from.flatMap(({ source }) => (typeof source === 'string' ? [] : [source]));
    const inNode =
      loadsOf(some).length > 0 ? [nameLoads(loadsOf(some), loadsOf(among)) || 'the code that Node loads'] : [];
    return [...inNode, ...some.flatMap(({ source }) => (typeof source === 'string' ? [source] : []))].join(', ');
  };

  return [...groups.values()].flatMap(({ names, having, lacking }): Finding[] => {
    const isUndeclared = lacking.every(({ isTypes }) => isTypes);
    // `stripInternal` hides exports on purpose.
    if (isUndeclared && examination.project.tsconfig.compilerOptions.stripInternal) return [];
    const isOnlyDeclared = having.every(({ isTypes }) => isTypes);
    const among = [...having, ...lacking];
    return [
      {
        kind: 'names',
        subject: loaded.entry.subpath,
        severity: isUndeclared ? 'warning' : 'error',
        where: loaded.entry.specifier,
        problem: `${listNames(names)} ${names.length === 1 ? 'is' : 'are'} in ${label(having, among)}, but not in ${label(lacking, among)}.`,
        cause: loaded.entry.key?.includes('*') ? `${loaded.entry.key} ${names}` : undefined,
        remedy: isUndeclared
          ? 'Declare each, or stop exporting it.'
          : isOnlyDeclared
            ? 'Export a value for each, or export it as a type only.'
            : 'Build every condition of the entry from one source, or give each file the same exports.',
      },
    ];
  });
}
