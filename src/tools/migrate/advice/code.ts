import path from 'node:path';
import { isFile } from '../../../base/paths';
import { isRecord, readJson } from '../../../base/read-text';
import type { Project } from '../../../stages/project';
import type { Options } from '../../../stages/project/options';
import { isStylesheet } from '../../../base/imported-files';
import { has, type Survey } from '../old/survey';
import type { OldOutput, Translation } from '../old/types';

/** A tool without development builds left `NODE_ENV` in scripts too. */
export function noteFixedEnv({ note }: Translation, found: Survey, outputs: readonly OldOutput[]): void {
  const pages = outputs.filter(({ format }) => /umd|iife|amd|system/.test(format));
  if (pages[0] && has(found, /\bprocess\.env\.NODE_ENV\b/)) {
    note({
      where: pages[0].file,
      problem: `read process.env.NODE_ENV as it ran. It is now fixed to "production" there, as pages have no process.`,
    });
  }
}

/** A tool without development builds left these alone. */
export function noRewrites(found: Survey): Options {
  return has(found, /\b(__DEV__|invariant|warning|lodash)\b/) ? { skipRewrites: 'all' } : {};
}

/** For a tool that ran Babel in its loose mode: down to ES5, unless a browserslist or Node set the level. */
export function looseOption({ browsers }: Project, isNode: boolean): Options {
  return isNode || browsers ? { loose: true } : { legacy: 'loose' };
}

/** What differs from microbundle's stylesheets. */
export function noteStyles({ args, note }: Translation, found: Survey): void {
  const sheets = found.specifiers.filter(isStylesheet);
  if (sheets.length === 0) return;
  note({
    where: 'styles',
    problem: 'microbundle ran Autoprefixer, and tsx-pack runs no PostCSS plugin unasked.',
    remedy:
      'For vendor prefixes, install autoprefixer and add "postcss": { "plugins": { "autoprefixer": {} } } to package.json.',
  });
  const modules = args.named('css-modules').at(-1)?.value;
  if (modules === false || modules === 'false') return;
  if ((modules !== undefined && modules !== 'null') || sheets.some((one) => one.includes('.module.'))) {
    const remedy = 'That matters only to consumers who select on the generated names.';
    note({ where: 'styles', problem: 'the hashes in the class names of CSS modules will differ.', remedy });
  }
}

/** Which variables the settings of Terser's `mangle` kept as they were: all, or those in a list. */
function unmangled(mangle: unknown): 'all' | string[] {
  if (!isRecord(mangle)) return mangle === false ? 'all' : [];
  return mangle.toplevel === false ? 'all' : [mangle.reserved ?? []].flat().map(String);
}

/** Of the settings that microbundle gave to Terser, the mangling of properties and the kept names carry over. */
export function terserOptions({ project: { root, pkg }, note }: Translation): Options {
  const field = pkg.minify ?? pkg.mangle;
  const name = typeof field === 'string' ? field : 'mangle.json';
  const stored = isFile(path.resolve(root, name)) ? readJson(root, path.resolve(root, name)) : undefined;
  const places = { 'package.json': field, [name]: isRecord(stored) && stored.minify };
  const entriesOf = (value: unknown): [string, unknown][] => (isRecord(value) ? Object.entries(value) : []);
  const turnedOn = new Set<string>();
  for (const [where, settings] of Object.entries(places)) {
    const given = [...entriesOf(settings), ...entriesOf(isRecord(settings) && settings.mangle)];
    for (const [key, value] of given) if (value) turnedOn.add(key);
    const kept = unmangled(isRecord(settings) && settings.mangle !== undefined ? settings.mangle : {});
    if (kept.length > 0) {
      // Lowered to ES5, a class is a function with a capital.
      turnedOn.add(kept !== 'all' && kept.every((one) => /^[A-Z]/.test(one)) ? 'keep_classnames' : 'keep_fnames');
      const which = kept === 'all' ? 'variables' : new Intl.ListFormat('en').format(kept);
      note({
        where,
        problem: `Terser kept the names of ${which}. A class or function still has its name, but other variables are now shortened.`,
        remedy:
          'That matters only to code that reads the text of a function. For that, set "minify": false in "tsx-pack".',
      });
    }
    const keys = new Set(given.map(([key]) => key));
    const lost = [...keys].filter(
      (key) => !/^(mangle|properties|regex|reserved|toplevel|keep_(class|f)names)$/.test(key),
    );
    if (lost.length === 0) continue;
    note({
      where,
      problem: `Terser's ${new Intl.ListFormat('en').format(lost)} settings no longer apply. The mangling of properties does.`,
    });
  }
  if (turnedOn.has('keep_fnames')) return { keepFunctionNames: true };
  return turnedOn.has('keep_classnames') ? {} : { keepClassNames: false };
}

/** microbundle turned `async` into chains of promises, which differ from the language in corner cases. */
export function noteAsync({ note }: Translation, found: Survey): void {
  if (!has(found, /^(?!\s*(\/\/|\/?\*)).*\basync\s*(function\b|\(|[\w$]+\s*(\(|=>))/m)) return;
  note({
    where: 'sources',
    problem: 'use async functions. Each ES5 file will be about 1.3 kB larger in gzip, for the runtime that they need.',
    remedy: 'If no consumer needs ES5, delete "legacy".',
  });
}
