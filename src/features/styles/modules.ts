import { readFileSync } from 'node:fs';
import path from 'node:path';
import type { OutputBundle, PluginContext, ResolveIdHook, ResolveIdResult } from 'rollup';
import type { JobContext } from '../../stages/bundle/job/context';
import { valueFor } from '../../stages/project/options/specs/per-output';
import { isRelative } from '../../stages/project/resolve';
import { dataUri } from './data-uri';
import { DECODE, INJECT } from './runtime';
import { isStylesheet, splitQuery } from '../../base/imported-files';
import { readInput } from './read';
import { isScoped } from './scope';

export interface FileModule {
  code: string;
  /** Where a stylesheet's rules go. Undefined for a module that only exports a value. */
  css?: 'external' | 'inline';
}

/** A string literal that ES5 accepts too. */
function literal(text: string): string {
  return JSON.stringify(text).replaceAll('\u2028', '\\u2028').replaceAll('\u2029', '\\u2029');
}

function importsAValue(rollup: PluginContext, importer: string, specifier: string): boolean {
  return (rollup.getModuleInfo(importer)?.ast?.body ?? []).some(
    (node) => 'specifiers' in node && node.source?.value === specifier && node.specifiers.length > 0,
  );
}

/** Resolves the file as any other import, and keeps the query. */
export async function resolveFileImport(
  rollup: PluginContext,
  context: JobContext,
  specifier: string,
  importer: string,
  options: Parameters<ResolveIdHook>[2],
): Promise<ResolveIdResult> {
  const { file: request, query } = splitQuery(specifier);
  // As under microbundle, `import css from './a.css'` asks for the text, to put it in a shadow root or the like.
  const asksForText =
    isStylesheet(request) && context.job.css === 'inline' && importsAValue(rollup, importer, specifier);
  if (!query && !asksForText) return null;
  // `./a.js?text` means that very file, also beside an `a.ts`.
  const exact = path.resolve(path.dirname(importer), request);
  if (query && isRelative(request) && context.exists(exact)) return `${exact}?${query}`;
  const resolved = await rollup.resolve(request, importer, { ...options, skipSelf: true });
  // The text of a package's file is wanted even where the package stays external.
  const file =
    resolved?.external === false
      ? splitQuery(resolved.id).file
      : (await import('./resolve')).resolveReference(context, request, importer);
  if (!file) return null;
  if (query) return `${file}?${query}`;
  return !isStylesheet(file) || isScoped(context.project, file) ? file : `${file}?inline`;
}

/** The JavaScript that stands for an imported file. `text` is what a hook's plugins have made of its content. */
export async function moduleFor(context: JobContext, id: string, text?: string): Promise<FileModule> {
  const { file, query } = splitQuery(id);
  const exporting = (value: string): FileModule => ({ code: `export default ${literal(value)};` });
  if (query === 'raw') return exporting(readInput(context, file));
  // As the standard has it: UTF-8, with the line ends as they are.
  if (query === 'text') return exporting(new TextDecoder().decode(readFileSync(file)));
  if (query === 'bytes') {
    const base64 = literal(readFileSync(file, 'base64'));
    return {
      code: `import decodeBytes from ${literal(DECODE)};\nexport default /*#__PURE__*/ decodeBytes(${base64});`,
    };
  }
  if (!isStylesheet(file)) return exporting(context.once(`styles:uri:${file}`, () => dataUri(file)));

  const sheet = await (await import('./sheet')).loadSheet(context, query === 'inline' ? file : id, text);
  const minify = context.job.minify || (valueFor(context.project.options.minify, [context.job.formatName]) ?? true);
  const asText = async (ids: string[]): Promise<string> => (await import('./render')).inlineCss(context, ids, minify);
  if (query === 'inline') return exporting(await asText(await (await import('./sheet')).withComposed(context, file)));

  const css = context.job.css;
  const lines = sheet.composes.map((other) => `import ${literal(other)};`);
  if (css === 'inline') {
    lines.push(`import injectStyle from ${literal(INJECT)};`, `injectStyle(${literal(await asText([id]))});`);
  }
  if (sheet.classes) lines.push(...classExports(sheet.classes));
  return { code: lines.join('\n'), css };
}

function classExports(classes: Readonly<Record<string, string>>): string[] {
  const entries = Object.entries(classes);
  const named = entries.filter(([name]) => /^[a-z_$][\w$]*$/i.test(name) && name !== 'default');
  return [
    ...named.map(([name, value]) => `var ${name}_class = ${literal(value)};\nexport { ${name}_class as ${name} };`),
    `export default {${entries.map(([name, value]) => `\n  ${literal(name)}: ${literal(value)}`).join(',')}\n};`,
  ];
}

/** A consumer's bundler skips a file that is imported only for its effects, if package.json says that it has none. */
export function warnOfDroppableChunks({ project, job, warn }: JobContext, bundle: OutputBundle): void {
  if (project.pkg.sideEffects !== false || job.format !== 'esm') return;
  const isDroppable = Object.values(bundle).some(
    (item) => item.type === 'chunk' && item.exports.length === 0 && item.moduleIds.some(isStylesheet),
  );
  if (!isDroppable) return;
  warn({
    where: 'package.json',
    problem: '"sideEffects": false lets bundlers drop the files that only add inline styles.',
    remedy: 'Remove the field, or use --css external.',
  });
}
