import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import postcss, { type Root } from 'postcss';
import type { BuildContext } from '../../stages/bundle/job/context';
import { valueFor } from '../../stages/project/options/specs/per-output';
import { relativeTo } from '../../base/paths';
import type { OutputFile } from '../../base/outputs';
import { outputOptionOf } from '../../stages/project/options/defaults';
import { dataUri } from './data-uri';
import { joinSheets } from './join';
import { minifyCss } from './minify';
import { printCss } from './print';
import { stableName } from './scope';
import { loadSheet } from './sheet';
import { rewriteUrls } from './urls';

/** The sheets as one, with each address of a local file replaced by what `place` makes of it. */
async function join(
  context: BuildContext,
  ids: readonly string[],
  place: (file: string, suffix: string) => string,
): Promise<Root> {
  const roots: Root[] = [];
  for (const id of ids) {
    const sheet = await loadSheet(context, id);
    const root = sheet.root.clone();
    rewriteUrls(context, root, sheet.file, place);
    roots.push(root);
  }
  return joinSheets(context, roots);
}

/** Stylesheets as text that stands alone: the files that they refer to are in it. */
export async function inlineCss(context: BuildContext, ids: readonly string[], minify: boolean): Promise<string> {
  const root = await join(context, ids, (file, suffix) => dataUri(file) + (/#.*/.exec(suffix)?.[0] ?? ''));
  if (minify) minifyCss(root);
  return root.toString();
}

/** Stylesheets as the file `target`, with its map and the files that it refers to. */
export async function stylesheetFiles(
  context: BuildContext,
  ids: readonly string[],
  target: string,
): Promise<OutputFile[]> {
  const { root: projectRoot, options } = context.project;
  const folder = path.dirname(target);
  const files: OutputFile[] = [];
  const root = await join(context, ids, (file, suffix) => {
    const content = readFileSync(file);
    const { name, ext } = path.parse(file);
    const hash = createHash('sha256').update(content).digest('hex').slice(0, 8);
    const address = `assets/${`${name}-${hash}${ext}`.replace(/[^\w.-]/g, '_')}`;
    files.push({ path: path.join(folder, address), content, kind: 'asset' });
    return address + suffix;
  });
  // Without it, a browser reads the file in the encoding of the page.
  if (/[\u0080-\uffff]/.test(root.toString())) {
    root.prepend(postcss.atRule({ name: 'charset', params: '"UTF-8"', raws: { before: '', afterName: ' ' } }));
  }
  const selectors = [relativeTo(projectRoot, target)];
  if (valueFor(options.minify, selectors) ?? true) minifyCss(root);

  const { css, mappings, sources } = printCss(root);
  const sourcemap = outputOptionOf(options, 'sourcemap', selectors);
  const map = JSON.stringify({
    version: 3,
    file: path.basename(target),
    sources: [...sources.keys()].map((file) =>
      relativeTo(folder, path.join(projectRoot, stableName(projectRoot, file))),
    ),
    sourcesContent: [...sources.values()],
    names: [],
    mappings,
  });
  const url =
    sourcemap === 'inline'
      ? `data:application/json;charset=utf-8;base64,${Buffer.from(map).toString('base64')}`
      : `${encodeURIComponent(path.basename(target))}.map`;
  const comment = sourcemap && sourcemap !== 'hidden' ? `/*# sourceMappingURL=${url} */\n` : '';
  files.push({ path: target, content: `${css.trimEnd()}\n${comment}`, kind: 'style' });
  if (sourcemap && sourcemap !== 'inline') files.push({ path: `${target}.map`, content: map, kind: 'map' });
  return files;
}
