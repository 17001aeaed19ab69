import path from 'node:path';
import { globSync, isDynamicPattern } from 'tinyglobby';
import { isJavaScript, isTypeScript } from '../../../../base/file-kinds';
import { extensionOf } from '../../../../base/imported-files';
import { isFile, relativeTo } from '../../../../base/paths';
import { isRecord } from '../../../../base/read-text';
import { commonFolder } from '../../../../stages/plan/folders';
import type { FormatName } from '../../../../stages/project/options/specs/per-output';
import { toList } from '../../../../stages/project/options/specs/spec';
import type { OldBuild, OldOutput } from '../../old/types';
import type { Entry, Setup } from './types';

const FORMATS: Record<string, FormatName> = {
  cjs: 'cjs',
  commonjs: 'cjs',
  esm: 'esm',
  es: 'esm',
  module: 'esm',
  iife: 'iife',
  umd: 'umd',
};

export function formatsOf({ tool, values, lose }: Setup): FormatName[] {
  const asked = toList(values.format ?? (tool === 'tsup' ? 'cjs' : 'esm')).flatMap((one) => String(one).split(','));
  for (const format of asked.filter((one) => !Object.hasOwn(FORMATS, one))) lose(`${format} is no format.`);
  return [...new Set(asked.flatMap((one) => (Object.hasOwn(FORMATS, one) ? (FORMATS[one] ?? []) : [])))];
}

const withoutExtension = (file: string): string => file.replace(/\.[^./]+$/, '');

/** Each source, by the name of its outputs. A list of sources is named from the folder that they have in common. */
export function entriesOf({ tool, project: { root }, values, lose }: Setup): Entry[] {
  const written: unknown[] = toList(values.entry ?? values.entryPoints ?? (tool === 'tsdown' ? 'src/index.ts' : []));
  const find = (patterns: readonly string[]): string[] => {
    const named = patterns.map((one) => path.resolve(root, one)).filter(isFile);
    const globs = patterns.filter((one) => !isFile(path.resolve(root, one)));
    if (globs.some((one) => isDynamicPattern(one) && !one.startsWith('!')))
      lose(
        `the entries are those that ${globs.join(', ')} matches today.`,
        'Name each new one in "exports", or in "entries".',
      );
    return [...new Set([...named, ...globSync(globs, { cwd: root, absolute: true }).sort().map(path.normalize)])];
  };
  const below = (folder: string, files: readonly string[]): [string, string][] =>
    files.map((file) => [withoutExtension(relativeTo(folder, file)), relativeTo(root, file)]);

  const listed = find(written.filter((one) => typeof one === 'string'));
  const base = typeof values.root === 'string' ? path.resolve(root, values.root) : listed[0] && commonFolder(listed);
  const named = written.filter(isRecord).flatMap((map) =>
    Object.entries(map).flatMap(([name, sources]): [string, string][] => {
      const patterns = toList(sources).map(String);
      const start = path.resolve(root, patterns[0]?.replace(/[^/]*\*.*/, '') ?? '');
      if (!name.includes('*')) return [[name, relativeTo(root, start)]];
      return below(start, find(patterns)).map(([part, source]) => [name.replace('*', part), source]);
    }),
  );
  return [...(base ? below(base, listed) : []), ...named].filter(([, source]) => !/\.d\.[cm]?ts$/.test(source));
}

/** What follows an entry's name, in its file of code and in that of its declarations. */
function endingsOf(
  { tool, project: { pkg }, values, isBefore }: Setup,
  format: FormatName,
): { js: string; dts: string } {
  const isFixed =
    values.fixedExtension ?? (tool === 'tsdown' && !isBefore('0.16.0') && (values.platform ?? 'node') === 'node');
  const isModule = pkg.type === 'module';
  const letter =
    format === 'esm' && (isFixed || !isModule) ? 'm' : format === 'cjs' && (isFixed || isModule) ? 'c' : '';
  const custom = values.outExtension;
  const context = { options: values, format: tool === 'tsdown' && format === 'esm' ? 'es' : format, pkgType: pkg.type };
  const { js, dts } = ((typeof custom === 'function' && custom(context)) || {}) as { js?: string; dts?: string };
  if (tool === 'tsup') {
    const usual = values.legacyOutput ? '.js' : format === 'iife' ? '.global.js' : `.${letter}js`;
    return { js: js ?? usual, dts: dts ?? (isBefore('7.1.0') ? '.d.ts' : `.d.${letter}ts`) };
  }
  const ending = (/iife|umd/.test(format) ? `.${format}` : '') + (js ?? `.${letter}js`);
  return { js: ending, dts: dts ?? ending.replace(/\.([cm]?)js$/, '.d.$1ts') };
}

export function writesTypes({ tool, project: { pkg, tsconfig }, values }: Setup): boolean {
  if (tool === 'tsup' || values.dts !== undefined) return Boolean(values.dts ?? values.experimentalDts);
  return Boolean(
    pkg.types ??
    pkg.typings ??
    (JSON.stringify(pkg.exports ?? '').includes('"types"') || tsconfig.compilerOptions.declaration),
  );
}

/** A path without an extension may lead to code too. */
export const isCode = ([, source]: Entry): boolean =>
  isTypeScript(source) || isJavaScript(source) || extensionOf(source) === '';

/** The entries that got declarations. tsup's `dts` may name its own. */
function typedEntries(setup: Setup, entries: readonly Entry[]): readonly Entry[] {
  const { tool, values } = setup;
  if (!writesTypes(setup)) return [];
  const entry = isRecord(values.dts) ? values.dts.entry : typeof values.dts === 'string' ? values.dts : undefined;
  const typed = tool === 'tsup' && entry ? entriesOf({ ...setup, values: { entry } }) : entries;
  return typed.filter(([, source]) => isTypeScript(source));
}

export function declarationsOf(setup: Setup, entries: readonly Entry[]): OldBuild['declarations'] {
  const { root } = setup.project;
  const outDir = path.resolve(root, String(setup.values.outDir ?? 'dist'));
  const formats = formatsOf(setup).filter((format) => format === 'cjs' || format === 'esm');
  const endings = new Set(formats.map((format) => endingsOf(setup, format).dts));
  return [...endings].flatMap((ending) =>
    typedEntries(setup, entries).map(([name, source]) => ({
      file: relativeTo(root, path.join(outDir, name + ending)),
      source,
    })),
  );
}

export function outputsOf(setup: Setup, entries: readonly Entry[]): OldOutput[] {
  const { tool, project, values } = setup;
  const outDir = path.resolve(project.root, String(values.outDir ?? 'dist'));
  const at = (...parts: string[]): string => relativeTo(project.root, path.join(outDir, ...parts));
  return formatsOf(setup).flatMap((format) => {
    const { js } = endingsOf(setup, format);
    const folder = tool === 'tsup' && values.legacyOutput && format !== 'cjs' ? format : '';
    return entries.map(([name, source]) => ({ file: at(folder, name + js), source, format }));
  });
}
