import path from 'node:path';
import { toPosix } from '../../base/paths';
import type { Plan } from '../plan/types';
import type { Project } from '../project';
import { REMOVED_OPTIONS, REMOVED_VALUES } from '../project/compiler-choice';
import { followsNodeModules, yearOf } from '../project/compiler-defaults';
import { importsTargets } from '../project/resolve';
import type { CompilerOptions } from '../project/types';
import { isRecord } from '../../base/read-text';

/** Past it the compiler would leave decorators and `using` as they are, which engines do not yet run. */
const NEWEST_YEAR = 2022;
/** Below it the compiler turns `**` into `Math.pow`, which breaks bigints, and spreads iterables as arrays. */
const OLDEST_YEAR = 2016;

/** Options about where and whether `tsc` writes. The build decides those. */
const OUTPUT_OPTIONS = [
  ...['noEmit', 'noEmitOnError', 'emitDeclarationOnly', 'noEmitHelpers', 'emitBOM', 'outFile', 'out', 'declarationDir'],
  ...['composite', 'incremental', 'tsBuildInfoFile', 'inlineSourceMap', 'inlineSources', 'sourceRoot', 'mapRoot'],
  ...['rewriteRelativeImportExtensions', 'downlevelIteration', 'plugins', 'pretty', 'listFiles', 'listEmittedFiles'],
  ...['diagnostics', 'extendedDiagnostics', 'explainFiles', 'traceResolution', 'generateTrace', 'watch'],
];

/** The year that the compiler emits for. Babel takes each job the rest of the way down. */
export function compileYear(project: Project, plans: readonly Plan[]): number {
  const levels = plans.flatMap((plan) => plan.jobs.map((job) => ('year' in job.level ? job.level.year : 5)));
  const years = [yearOf(project.tsconfig.compilerOptions.target) ?? 2020, ...levels];
  return years.includes(5) ? NEWEST_YEAR : Math.min(NEWEST_YEAR, Math.max(OLDEST_YEAR, ...years));
}

/** What the tsconfig's own `target` gives, so that emitting for another changes no type. */
function defaultLibs(target: string | undefined): string[] {
  const year = yearOf(target) ?? Infinity;
  const language = year < 2015 || year > 2024 ? 'esnext' : `es${year}`;
  return [
    language,
    'dom',
    'dom.iterable',
    ...(year >= 2018 ? ['dom.asynciterable'] : []),
    'webworker.importscripts',
    'scripthost',
  ];
}

/** The package's own name and its `imports` lead to outputs that do not exist yet, so the compiler is shown the sources. */
function pathsToSources(project: Project, plan: Plan): Record<string, string[]> {
  const keys = Object.keys(isRecord(project.pkg.imports) ? project.pkg.imports : {});
  const imports = keys.map((key): [string, string[]] => [
    key,
    importsTargets(project, key, [plan.jobs[0]?.target ?? 'browser']).filter((target) => path.isAbsolute(target)),
  ]);
  const own = Object.entries(plan.subpaths).map(([specifier, source]): [string, string[]] => [specifier, [source]]);
  const entries = [...imports, ...own].filter(([, targets]) => targets.length > 0);
  return Object.fromEntries(entries.map(([key, targets]) => [key, targets.map(toPosix)]));
}

function forNative(options: CompilerOptions): CompilerOptions {
  const { baseUrl, paths = {} } = options;
  const result: CompilerOptions = { ...options, moduleResolution: 'bundler' };
  if (baseUrl) result.paths = { ...paths, '*': [...(paths['*'] ?? []), `${baseUrl}/*`] };
  for (const key of REMOVED_OPTIONS) delete result[key];
  for (const [key, values] of Object.entries(REMOVED_VALUES)) if (values.includes(result[key])) delete result[key];
  return result;
}

function forClassic(options: CompilerOptions, written: CompilerOptions, version: string): CompilerOptions {
  const [major = 5, minor = 0] = version.split('.').map(Number);
  const since = (wanted: number): boolean => major + minor / 10 >= wanted;
  const result = { ...options };
  const oldResolution = written.moduleResolution
    ? ['node', 'node10', 'classic'].includes(written.moduleResolution)
    : written.module === 'commonjs' && !since(6);
  result.moduleResolution = oldResolution || !since(5) ? 'node' : 'bundler';
  if (!since(6) && (result.types as string[] | undefined)?.includes?.('*')) delete result.types;
  if (!since(5.6)) delete result.noUncheckedSideEffectImports;
  if (!since(5.4)) result.module = 'esnext';
  if (!since(5.4) && !written.lib) result.lib = (result.lib as string[]).filter((name) => name !== 'dom.asynciterable');
  if (!since(5)) delete result.allowImportingTsExtensions;
  if (!since(4.6) && (yearOf(result.target) ?? 0) > 2020) result.target = 'esnext';
  if (!since(4)) delete result.jsxFragmentFactory;
  if (!since(4.1)) {
    if (result.jsx === 'react-jsx') result.jsx = 'react';
    if (!written.paths) delete result.paths;
  }
  return result;
}

/** The same options, with JSX left as it is written. */
export function keepingJsx(options: CompilerOptions): CompilerOptions {
  // Without an import source, the compiler would keep an unused `import React` for the classic runtime.
  const jsxImportSource = options.jsxImportSource ?? (options.jsx === 'react-jsx' ? 'react' : undefined);
  return { ...options, jsx: 'preserve', jsxImportSource };
}

/** The options that the compiler runs with: the project's, made to emit ES modules and declarations in memory. */
export function compilerOptionsFor(project: Project, plan: Plan, year: number, allowJs: boolean): CompilerOptions {
  const written = project.tsconfig.compilerOptions;
  const paths = { ...pathsToSources(project, plan), ...written.paths };
  const options: CompilerOptions = {
    ...(!written.noLib && { lib: defaultLibs(written.target) }),
    resolveJsonModule: true,
    ...written,
    ...(Object.keys(paths).length > 0 && { paths }),
    ...(allowJs && { allowJs }),
    // A target that is no target is left for the compiler to name.
    target: written.target && !yearOf(written.target) ? written.target : `es${year}`,
    module: 'preserve',
    jsx: written.jsx === 'react-jsxdev' ? 'react-jsx' : written.jsx,
    allowImportingTsExtensions: true,
    importHelpers: true,
    skipLibCheck: true,
    newLine: 'lf',
    sourceMap: true,
    declaration: plan.types.length > 0 || Boolean(written.isolatedDeclarations),
    declarationMap: plan.types.length > 0 && Boolean(written.declarationMap),
    // Nothing is written there. These two only keep the compiler from objecting to where the sources lie.
    rootDir: toPosix(path.parse(project.root).root),
    outDir: toPosix(path.join(project.root, 'node_modules/.tsx-pack-in-memory')),
  };
  for (const key of OUTPUT_OPTIONS) delete options[key];
  const { name, version } = project.compiler;
  const fitted = name === 'native' ? forNative(options) : forClassic(options, written, version);
  return followsNodeModules(project)
    ? { ...fitted, module: written.module, moduleResolution: written.moduleResolution }
    : fitted;
}
