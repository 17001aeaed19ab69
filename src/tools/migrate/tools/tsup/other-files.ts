import path from 'node:path';
import { MEDIA_TYPES, extensionOf, isStylesheet } from '../../../../base/imported-files';
import { isFile, relativeTo } from '../../../../base/paths';
import { readText } from '../../../../base/read-text';
import { readTargets } from '../../../../stages/plan/targets';
import type { AssetGroup } from '../../../../stages/project/options/specs/styles';
import type { Survey } from '../../old/survey';
import type { Entry, Setup } from './types';

/** Copies of the entries that are stylesheets, where a copy is all that it takes. Other entries without code are listed. */
export function styleEntries({ project: { root, pkg }, values, lose }: Setup, entries: readonly Entry[]): AssetGroup[] {
  const hasPostCss =
    pkg.postcss !== undefined ||
    ['', '.json', '.js', '.cjs', '.mjs', '.ts', '.yml', '.yaml'].some((ending) =>
      ['postcss.config', '.postcssrc'].some((name) => isFile(path.join(root, name + ending))),
    );
  return entries.flatMap(([name, source]) => {
    if (!isStylesheet(source)) {
      lose(`the entry ${source} is not code, and will not be built.`, 'To copy it, add it to "assets".');
      return [];
    }
    const output = relativeTo(root, path.resolve(root, String(values.outDir ?? 'dist'), `${name}.css`));
    const namesake = `src/${name}${extensionOf(source)}`;
    // The build finds the source of a stylesheet that package.json names.
    if (source === namesake && readTargets(pkg).some((one) => one.path === output)) return [];
    const file = path.resolve(root, source);
    const isPlain = /(?<!\.module)\.css$/.test(source) && isFile(file) && !/@import|url\(/i.test(readText(file));
    if (isPlain && !hasPostCss) return { input: source, output };
    const move = source === namesake ? '' : `, and move its source to ${namesake}`;
    lose(`the entry ${source} is a stylesheet, and will not be built yet.`, `Name ./${output} in "exports"${move}.`);
    return [];
  });
}

/** Tells of the imported files that the tool read without being asked to, and that we read otherwise. */
export function noteLoaders({ tool, lose }: Setup, { specifiers }: Survey): void {
  const local = specifiers.filter((one) => !one.includes('?'));
  const texts = local.filter((one) => extensionOf(one) === '.txt');
  if (texts.length > 0)
    lose(
      `the sources import ${texts.join(', ')}, which ${tool} read as text unasked.`,
      'Add ?raw to the path, or with { type: "text" } to the import.',
    );
  const copied = local.filter(
    (one) => Object.hasOwn(MEDIA_TYPES, extensionOf(one)) || /\.(aac|flac|mp[34]|ogg|wav|webm)$/.test(one),
  );
  if (tool === 'tsup' && copied.length > 0)
    lose(
      `the sources import ${copied.join(', ')}, for which tsup gave the path of a copy. An image or font is now a data: URL, and sound or video cannot be imported.`,
      'For a path, write new URL("./file", import.meta.url).',
    );
}
