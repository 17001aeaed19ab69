import path from 'node:path';
import postcss, { type CssSyntaxError, type Result, type Root } from 'postcss';
import type { BuildContext } from '../../stages/bundle/job/context';
import { UserError, messageOf } from '../../base/errors';
import { relativeTo } from '../../base/paths';
import type { Classes } from './css-modules';
import { STYLE_EXTENSIONS, extensionOf, splitQuery } from '../../base/imported-files';
import { inlineImports } from './imports';
import { parseSheet } from './parse';
import { loadPostcssConfig, type PostcssConfig } from './postcss-config';
import { readInput } from './read';
import { resolveReference, withExtensions } from './resolve';
import { isScoped } from './scope';
import { homeOf } from './virtual';

/** One imported stylesheet as plain CSS, with its `@import`s in place and its `url()`s as they were written. */
export interface Sheet {
  file: string;
  root: Root;
  /** Undefined unless it is a CSS module. */
  classes?: Classes;
  /** The ids of the CSS modules that it composes, whose rules go before its own. */
  composes: string[];
}

function placeOf(root: string, file: string, { line, column }: { line?: number; column?: number }): string {
  return relativeTo(root, file) + (line ? `:${line}:${column ?? 1}` : '');
}

async function runPlugins(
  context: BuildContext,
  file: string,
  root: Root,
  config: PostcssConfig,
): Promise<Result<Root>> {
  const names = postcss(config.plugins).plugins.map((plugin) =>
    'postcssPlugin' in plugin ? plugin.postcssPlugin : '',
  );
  const isHandled = names.includes('postcss-import') || names.includes('@tailwindcss/postcss');
  if (!isHandled) await inlineImports(context, root, file, config.parse);
  // With no plugins and no stringifier, PostCSS would print the tree and parse it anew, and so lose its sources.
  const options = { from: file, to: file, map: false, stringifier: postcss.stringify };
  const result = await postcss(config.plugins).process(root, options);
  for (const message of result.messages) {
    if (message.type === 'dependency') context.addInput(path.resolve(String(message.file)));
    if (message.type === 'dir-dependency') context.addFolder(path.resolve(String(message.dir)));
  }
  for (const warning of result.warnings()) {
    const where = placeOf(context.project.root, warning.node?.source?.input.file ?? file, warning);
    context.warn({ where, problem: warning.text.trim() });
  }
  return result as Result<Root>;
}

/** Records that one module waits for another, and refuses a circle, which would wait for ever. */
function noteComposing(context: BuildContext, file: string, other: string): void {
  const edges = context.once('styles:composing', () => new Map<string, string[]>());
  const reached = new Set([other]);
  for (const one of reached) for (const next of edges.get(one) ?? []) reached.add(next);
  if (reached.has(file)) {
    const { root } = context.project;
    const problem = `composes from ${relativeTo(root, other)}, which leads back to it.`;
    throw new UserError(relativeTo(root, file), problem, 'Move what they share to a third file.');
  }
  edges.set(file, [...(edges.get(file) ?? []), other]);
}

async function compile(context: BuildContext, id: string, text: string | undefined): Promise<Sheet> {
  const { project } = context;
  const { file: name, query } = splitQuery(id);
  const isVirtual = text !== undefined && !context.exists(name);
  const file = isVirtual ? homeOf(project.root, name) : name;
  const config = await context.reuse('styles:postcss', '', loadPostcssConfig);
  const composes: string[] = [];
  const compose = async (specifier: string): Promise<Classes> => {
    const other = resolveReference(context, specifier, file, withExtensions(STYLE_EXTENSIONS, ['style']));
    if (!other) {
      throw new UserError(
        relativeTo(project.root, file),
        `refers to "${specifier}", which was not found.`,
        'Mend the path.',
      );
    }
    noteComposing(context, file, other);
    const otherId = isScoped(project, other) ? other : `${other}?module`;
    composes.push(otherId);
    return (await loadSheet(context, otherId)).classes ?? {};
  };
  try {
    const extension = isVirtual && project.options.plugins ? '.css' : extensionOf(name);
    const parsed = await parseSheet(context, file, text ?? readInput(context, file), {
      parse: config.parse,
      extension,
    });
    const { root, messages } = await runPlugins(context, file, parsed, config);
    // The project's own postcss-modules has done the scoping.
    let classes = messages.find(({ type }) => type === 'export')?.exportTokens as Classes | undefined;
    if (!classes && (query === 'module' || isScoped(project, name))) {
      classes = await (await import('./css-modules')).scopeSheet(project, file, root, compose);
    }
    return { file, root, classes, composes };
  } catch (cause) {
    if (cause instanceof UserError) throw cause;
    const error = cause as Partial<CssSyntaxError>;
    const remedy = config.where ? `Mend the stylesheet, or ${config.where}.` : 'Mend the stylesheet.';
    throw new UserError(placeOf(project.root, error.file ?? file, error), error.reason ?? messageOf(cause), remedy, {
      cause,
    });
  }
}

/** Compiles a stylesheet: once a build, and under `watch` only after a change. `text` stands in for its content. */
export function loadSheet(context: BuildContext, id: string, text?: string): Promise<Sheet> {
  // Whoever asks later knows the id alone.
  const texts = context.once('styles:texts', () => new Map<string, string | undefined>());
  if (!texts.has(id)) texts.set(id, text);
  return context.reuse(`styles:sheet:${id}`, texts.get(id) ?? '', (recording) => compile(recording, id, texts.get(id)));
}

/** A stylesheet's id, after those of all that it composes. */
export async function withComposed(context: BuildContext, id: string): Promise<string[]> {
  const { composes } = await loadSheet(context, id);
  const before = await Promise.all(composes.map((other) => withComposed(context, other)));
  return [...new Set([...before.flat(), id])];
}
