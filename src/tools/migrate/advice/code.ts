import path from 'node:path';
import { isFile } from '../../../base/paths';
import { isRecord, readJson } from '../../../base/read-text';
import { isStylesheet } from '../../../base/imported-files';
import { has, type Survey } from '../old/survey';
import type { OldOutput, ToolName, Translation } from '../old/types';

/** What tsx-pack changes in the code, and a tool without development builds did not. */
export function noteRewrites(
  { note }: Translation,
  found: Survey,
  tool: ToolName,
  outputs: readonly OldOutput[],
): void {
  const pages = outputs.filter(({ format }) => /umd|iife|amd|system/.test(format));
  if (pages[0] && has(found, /\bprocess\.env\.NODE_ENV\b/)) {
    note({
      where: pages[0].file,
      problem: `read process.env.NODE_ENV as it ran. It is now fixed to "production" there, as pages have no process.`,
    });
  }
  if (has(found, /\b__DEV__\b|^\s*(invariant|warning)\(/m)) {
    note({
      where: 'sources',
      problem: `use __DEV__, invariant() or warning(), which ${tool} left alone. In production, warnings and messages will now go.`,
      remedy: 'To keep them, give the functions other names.',
    });
  }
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

/** Of the settings that microbundle gave to Terser, only the mangling of properties is read. */
export function noteTerserSettings({ project: { root, pkg }, note }: Translation): void {
  const field = pkg.minify ?? pkg.mangle;
  const name = typeof field === 'string' ? field : 'mangle.json';
  const stored = isFile(path.resolve(root, name)) ? readJson(root, path.resolve(root, name)) : undefined;
  const places = { 'package.json': field, [name]: isRecord(stored) && stored.minify };
  for (const [where, settings] of Object.entries(places)) {
    if (isRecord(settings) && settings.compress !== undefined)
      note({ where, problem: "Terser's compress settings no longer apply. The mangling of properties does." });
  }
}
