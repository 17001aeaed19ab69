import { LEAST_UPPER_BOUND, TraceMap, originalPositionFor } from '@jridgewell/trace-mapping';
import postcss, { type Parser, type Root } from 'postcss';
import type { BuildContext } from '../../stages/bundle/job/context';
import { isInstalled } from '../../base/file-kinds';
import { extensionOf } from '../../base/imported-files';
import { placeOfNode } from './nodes';
import type { Preprocessed } from './preprocessor';
import { readInput } from './read';
import { dropSpoiledRules } from './stray-semicolons';

/** Our maps lead to the stylesheet itself, not to what a package once made it from. */
function withoutMapComment(css: string): string {
  return css.replace(/\/\*\s*[#@] sourceMappingURL=[^]*?\*\//g, '');
}

/** Points each node at the Sass or Less that it came from, for errors, maps and the base of `url()`. */
function traceNodes(
  root: Root,
  { mappings, sources }: NonNullable<Preprocessed['map']>,
  textOf: (file: string) => string,
): void {
  const map = new TraceMap({ version: 3, names: [], mappings, sources: sources.map((_, index) => String(index)) });
  const inputs = sources.map((from) => new postcss.Input(textOf(from), { from, map: { prev: false } }));
  root.walk((node) => {
    const { line = 1, column = 1 } = node.source?.start ?? {};
    const place = { line, column: column - 1 };
    const before = originalPositionFor(map, place);
    const origin = before.source === null ? originalPositionFor(map, { ...place, bias: LEAST_UPPER_BOUND }) : before;
    const input = origin.source === null ? undefined : inputs[Number(origin.source)];
    if (!input || origin.line === null) return void delete node.source;
    const start = { line: origin.line, column: origin.column + 1 };
    const position = { ...start, offset: input.fromLineAndColumn(start.line, start.column) };
    node.source = { input, start: position, end: position };
  });
}

function withoutStrays({ project, warn }: BuildContext, file: string, root: Root): Root {
  const spoiled = dropSpoiledRules(root);
  for (const rule of isInstalled(project.root, file) ? [] : spoiled) {
    const problem = 'browsers skip this rule, as a stray ";" stands before it.';
    warn({ where: placeOfNode(project.root, rule, file), problem, remedy: 'Remove the ";", and the rule applies.' });
  }
  return root;
}

/** Reads CSS, Sass or Less into a tree of plain CSS. `extension` says which it is. */
export async function parseSheet(
  context: BuildContext,
  file: string,
  text: string,
  { parse = postcss.parse, extension = extensionOf(file) }: { parse?: Parser; extension?: string } = {},
): Promise<Root> {
  const options = { from: file, map: { prev: false } };
  if (extension === '.css' || extension === '.pcss')
    return withoutStrays(context, file, parse(withoutMapComment(text), options) as Root);
  const { css, map } =
    extension === '.less'
      ? await (await import('./less')).compileLess(context, file, text)
      : (await import('./sass')).compileSass(context, file, text, extension);
  const root = postcss.parse(withoutMapComment(css), options);
  if (map) traceNodes(root, map, (source) => (source === file ? text : readInput(context, source)));
  return root;
}
