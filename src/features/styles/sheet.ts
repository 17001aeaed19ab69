import path from 'node:path';
import postcss, { type CssSyntaxError, type AcceptedPlugin, type Result, type Root } from 'postcss';
import type { BuildContext } from '../../stages/bundle/job/context';
import { UserError, messageOf } from '../../base/errors';
import { relativeTo } from '../../base/paths';
import { readText } from '../../base/read-text';
import type { Classes } from './css-modules';
import { STYLE_EXTENSIONS, splitQuery } from '../../base/imported-files';
import { parseSheet, withoutMapComment } from './parse';
import { loadPostcssConfig, type PostcssConfig } from './postcss-config';
import { resolveReference, withExtensions } from './resolve';
import { isScoped } from './scope';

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

async function importPlugin(context: BuildContext, file: string): Promise<AcceptedPlugin> {
  const { default: postcssImport } = await import('postcss-import');
  const dialect = withExtensions(['.css', '.pcss'], ['style']);
  const options = {
    warnOnEmpty: false,
    filter: (specifier: string) => !/^(\/|data:)/.test(specifier),
    resolve(specifier: string, folder: string, _options: unknown, rule?: postcss.AtRule) {
      const found = resolveReference(context, specifier, path.join(folder, path.basename(file)), dialect);
      const problem = `imports "${specifier}", which was not found.`;
      if (!found) throw rule?.error(problem) ?? new Error(problem);
      context.addInput(found);
      return found;
    },
    load: (found: string) => withoutMapComment(readText(found)),
  };
  return postcssImport(options);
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
  const imports = !isHandled && root.some((node) => node.type === 'atrule' && node.name === 'import');
  const plugins = [...(imports ? [await importPlugin(context, file)] : []), ...config.plugins];
  // With no plugins and no stringifier, PostCSS would print the tree and parse it anew, and so lose its sources.
  const options = { from: file, to: file, map: false, stringifier: postcss.stringify };
  const result = await postcss(plugins).process(root, options);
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
  const { file, query } = splitQuery(id);
  context.addInput(file);
  const config = await context.once('styles:postcss', () => loadPostcssConfig(context));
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
    const parsed = await parseSheet(context, file, text ?? readText(file), config.parse);
    const { root, messages } = await runPlugins(context, file, parsed, config);
    // The project's own postcss-modules has done the scoping.
    let classes = messages.find(({ type }) => type === 'export')?.exportTokens as Classes | undefined;
    if (!classes && (query === 'module' || isScoped(project, file))) {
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

/** Compiles a stylesheet, once a build. `text` stands in for its content. */
export function loadSheet(context: BuildContext, id: string, text?: string): Promise<Sheet> {
  return context.once(`styles:sheet:${id}`, () => compile(context, id, text));
}

/** A stylesheet's id, after those of all that it composes. */
export async function withComposed(context: BuildContext, id: string): Promise<string[]> {
  const { composes } = await loadSheet(context, id);
  const before = await Promise.all(composes.map((other) => withComposed(context, other)));
  return [...new Set([...before.flat(), id])];
}
