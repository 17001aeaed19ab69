import path from 'node:path';
import type { PluginContext } from 'rollup';
import { isOwnCode, isTypeScript } from '../../../base/file-kinds';
import { readText } from '../../../base/read-text';
import { followsNodeModules } from '../../project/compiler-defaults';
import { hasUserPlugins } from '../../project/options/specs/plugins';
import { isRelative } from '../../project/resolve';
import type { JobContext } from '../job/context';
import { aliasFor, resolveOwn } from '../job/externals';
import { runOrder } from '../order/graph';
import { SourceReader } from './reader';

/** Each of these finds the specifiers of some statements, and may find more, as in comments and imports of types. */
const MENTIONS = {
  loads: /\b(?:from|import)(?:[\s(]|\/\*[^]*?\*\/)*['"]([^'"\n]+)['"]/g,
  requires: /\brequire(?:[\s(]|\/\*[^]*?\*\/)+['"`]([^'"`\n]+)['"`]/g,
  takes: /\bfrom\s*['"]([^'"\n]+)['"]/g,
  stars: /\*\s*from\s*['"]([^'"\n]+)['"]/g,
};

function isOwnFile({ project, exists }: JobContext, id: string): boolean {
  return path.isAbsolute(id) && isOwnCode(project.root, id) && exists(id);
}

function resolve(context: JobContext, specifier: string, importer: string): string | undefined {
  return resolveOwn(context, aliasFor(context, specifier, importer) ?? specifier, importer);
}

/** Jobs may resolve an import differently, so each has its own. */
function onceAJob<T>({ once, plan, job }: JobContext, key: string, make: () => T): T {
  return once(`${key}:${plan.jobs.indexOf(job)}`, make);
}

/** A file of the project, as it was written. */
export function writtenText({ once }: JobContext, file: string): string {
  return once(`text:${file}`, () => readText(file));
}

/** Whether the modules that get linked export what their files say. A user's plugin could change that. */
export function exportsAsWritten({ project }: JobContext): boolean {
  return !hasUserPlugins(project.options) && !project.hasBabelConfig;
}

/** Reads the project's own modules, with TypeScript compiled. */
export function ownSources(rollup: PluginContext, context: JobContext): SourceReader {
  const textOf = async (id: string): Promise<string | undefined> => {
    if (!isOwnFile(context, id)) return undefined;
    return isTypeScript(id) ? (await context.compilation.module(id))?.text : writtenText(context, id);
  };
  return onceAJob(
    context,
    'own-sources',
    () =>
      new SourceReader({
        textOf,
        resolve: (specifier, importer) => resolve(context, specifier, importer),
        parse: (code) => rollup.parse(code, { allowReturnOutsideFunction: true, jsx: true }),
      }),
  );
}

/** What a file of the project may name in statements of one kind. */
export function specifiersIn(context: JobContext, file: string, how: keyof typeof MENTIONS): string[] {
  return context.once(`mentions:${how}:${file}`, () => {
    const text = isOwnFile(context, file) ? writtenText(context, file) : '';
    return [...new Set([...text.matchAll(MENTIONS[how])].map(([, specifier = '']) => specifier))];
  });
}

/** The project's files that one may name in statements of one kind. It parses nothing, so it can tell what to skip. */
export function mentionedBy(context: JobContext, file: string, how: keyof typeof MENTIONS): string[] {
  const { once } = context;
  const specifiers = specifiersIn(context, file, how);
  const find = (specifier: string): string[] => {
    // A mention need not be an import, so nothing is said of it.
    const id = resolve({ ...context, warn() {} }, specifier, file);
    return id !== undefined && isOwnFile(context, id) ? [id] : [];
  };
  const folder = path.dirname(file);
  return specifiers.flatMap((one) =>
    isRelative(one)
      ? once(`mention:${folder}:${one}`, () => find(one))
      : onceAJob(context, `mention:${one}`, () => find(one)),
  );
}

/** The project's files that a job may link. */
export function mentionedFiles(context: JobContext): string[] {
  const entries = context.job.entries.map(({ source }) => source).filter((id) => isOwnFile(context, id));
  return onceAJob(context, 'mentioned-files', () => runOrder(entries, (file) => mentionedBy(context, file, 'loads')));
}

/** The project's files that a `require` may name: one that is written, or one that an import is compiled to. */
export function requiredFiles(context: JobContext): Set<string> {
  const allOf = (file: string): string[] => [
    ...mentionedBy(context, file, 'loads'),
    ...mentionedBy(context, file, 'requires'),
  ];
  const importsByRequire = (file: string): boolean =>
    (file.endsWith('.cts') && followsNodeModules(context.project)) || /\bexport\s*=/.test(writtenText(context, file));
  return onceAJob(context, 'required-files', () => {
    const files = runOrder(mentionedFiles(context), allOf);
    return new Set(
      files.flatMap((one) => (importsByRequire(one) ? allOf(one) : mentionedBy(context, one, 'requires'))),
    );
  });
}
