import path from 'node:path';
import { UserError } from '../../base/errors';
import type { FormatName } from '../project/options/specs/per-output';
import { toList } from '../project/options/specs/spec';
import { relativeTo } from '../../base/paths';
import type { Project } from '../project';
import type { Layout } from './layout';
import { formatOfWords, withoutExtension } from './names';
import type { Promised } from './promises';
import type { Target } from './targets';
import type { Format } from './types';

const MODULES: FormatName[] = ['esm', 'modern', 'esm-browser'];
const SCRIPTS: FormatName[] = ['umd', 'iife', 'amd', 'system'];
/** What `require` can load. */
const COMMONJS: FormatName[] = ['cjs', 'umd'];

export function rollupFormat(format: FormatName): Format {
  return format === 'modern' || format === 'esm-browser' ? 'esm' : format;
}

/** Whether a page loads the format as it is, with no bundler to set `NODE_ENV`. */
export function isForPages(format: FormatName): boolean {
  return format === 'esm-browser' || SCRIPTS.includes(format);
}

/** The formats that `--format` lists; undefined without it. */
export function askedFormats({ options }: Project): FormatName[] | undefined {
  const asked = toList(options.format).map((format) => (format === 'es' ? 'esm' : format));
  return asked.length > 0 ? [...new Set(asked)] : undefined;
}

/** The words in an output's path that its source's path lacks: `umd` and `min` in `dist/a.umd.min.js`. */
export function buildWords({ root }: Layout, { path: file, source, key }: Promised): string[] {
  const own = new Set(withoutExtension(relativeTo(root, source)).split(/[./]/));
  const parts = withoutExtension(file).split('/');
  // A folder that the subpath repeats, as in `./locale/es`, is a name like any other.
  const subpath = key === file ? [] : key.split('/').slice(2);
  const folders = parts.slice(0, -1).filter((folder) => !subpath.includes(folder) && !/^(global|modern)$/.test(folder));
  return [...folders, ...(parts.at(-1) ?? '').split('.').slice(1)].filter((word) => !own.has(word));
}

/** What the field or condition can be served with, the usual first. Undefined where it says nothing. */
function allowedByField({ isModule }: Layout, { origin, conditions }: Target): FormatName[] | undefined {
  const has = (pattern: RegExp): boolean => conditions.some((condition) => pattern.test(condition));
  if (origin === 'esmodule' || has(/^(esmodules?|modern)$/)) return ['modern', 'esm'];
  if (origin === 'module' || origin === 'jsnext:main' || has(/^(module|module-sync)$/)) return MODULES;
  if (origin === 'umd:main' || has(/^umd$/)) return ['umd'];
  if (origin === 'unpkg' || origin === 'jsdelivr' || has(/^(script|unpkg|jsdelivr)$/))
    return [...SCRIPTS, 'esm-browser', 'esm', 'modern', 'cjs'];
  if (origin === 'cjs:main' || has(/^require$/)) return COMMONJS;
  if (has(/^(import|es\d+|esnext)$/)) return MODULES;
  if (origin === 'browser') return isModule ? [...MODULES, ...SCRIPTS, 'cjs'] : [...SCRIPTS, 'cjs', ...MODULES];
  return undefined;
}

/** The formats that would keep one promise, the best first. */
function allowedFormats(layout: Layout, promised: Promised): FormatName[] {
  // In a `browser` map, a file has the format of the one that it stands in for.
  if (promised.replaces) {
    const { origin, conditions } = promised.replaces;
    return allowedFormats(layout, { ...promised, origin, conditions, replaces: undefined });
  }
  const extension = path.extname(promised.path);
  if (extension === '.jsx') return promised.conditions.includes('require') ? ['cjs'] : ['esm'];
  const readAsModule = extension === '.mjs' || (layout.isModule && extension !== '.cjs');
  const native = readAsModule ? MODULES : COMMONJS;
  const byField = allowedByField(layout, promised);
  if (byField === COMMONJS && readAsModule && extension !== '.mjs') throw mustBeCjs(promised);

  const isLoadedByNode = promised.origin === 'main' || promised.origin === 'bin';
  const others = [...COMMONJS, ...MODULES, ...SCRIPTS].filter((format) => !native.includes(format));
  const usual = byField ?? (isLoadedByNode ? native : [...native, ...others]);
  const byExtension = { '.mjs': MODULES, '.cjs': COMMONJS }[extension];
  const fitting = usual.filter((format) => byExtension?.includes(format) ?? true);
  // `unpkg: "dist/a.cjs"` is UMD, but `browser: "dist/a.cjs"` is for bundlers.
  const allowed =
    fitting.length === 0 || (promised.origin === 'browser' && byExtension) ? (byExtension ?? usual) : fitting;

  const hint = promised.origin === 'bin' ? undefined : formatOfWords(buildWords(layout, promised));
  if (!hint) return allowed;
  if (hint === 'esm' && allowed.includes('esm')) return allowed.filter((format) => MODULES.includes(format));
  if (allowed.includes(hint) && !(hint === 'cjs' && readAsModule)) return [hint];
  if (byField || byExtension) return allowed;
  if (hint === 'cjs') throw mustBeCjs(promised);
  return [hint];
}

function mustBeCjs({ field, path: file }: Promised): UserError {
  return new UserError(
    'package.json',
    `${field} names ${file} for CommonJS, but under "type": "module" Node reads that file as an ES module.`,
    `Rename it to ${withoutExtension(file).replace(/\.cjs$/, '')}.cjs. For one ES module that serves all, use the "default" condition.`,
  );
}

/** The format of a file that one or more fields name. */
export function formatOf(layout: Layout, promises: readonly [Promised, ...Promised[]]): FormatName {
  const [first, ...others] = promises;
  let allowed = allowedFormats(layout, first);
  for (const other of others) {
    const next = allowedFormats(layout, other);
    const both = allowed.filter((format) => next.includes(format));
    if (both.length === 0) {
      throw new UserError(
        'package.json',
        `${first.field} and ${other.field} both name ${other.path}, as ${allowed[0]} and as ${next[0]}.`,
        'Give each format its own path, such as dist/index.cjs and dist/index.mjs.',
      );
    }
    // A file that bundlers read too keeps its imports, and one that a CDN serves too needs a global.
    const preferred = [allowed[0], next[0]].find((format) => format === 'modern' || format === 'umd');
    allowed = preferred && both.includes(preferred) ? [preferred, ...both] : both;
    if (next[0] === 'esm' && allowed[0] === 'esm-browser' && both.includes('esm')) allowed = ['esm', ...both];
  }
  const [best = 'cjs'] = allowed;
  // Where any script will do, `--format` says which.
  const asked = askedFormats(layout.project) ?? [];
  // One path and one format belong together. With more of either, `--format` only chooses among the outputs.
  const isOnlyPath =
    first.origin === 'entries' && asked.length === 1 && Object.keys(layout.project.options.entries ?? {}).length === 1;
  const choices = SCRIPTS.includes(best) || isOnlyPath ? allowed.filter((format) => SCRIPTS.includes(format)) : [];
  return choices.find((format) => asked.includes(format)) ?? best;
}
