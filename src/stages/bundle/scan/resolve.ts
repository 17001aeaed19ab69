import { realpathSync } from 'node:fs';
import path from 'node:path';
import type { CustomPluginOptions, IsExternal, PartialResolvedId, Plugin, ResolvedId } from 'rollup';
import { isFile } from '../../../base/paths';
import { isPending, type Hook } from './hooks';

/** A plugin that has passed a question on, and must not be asked it again. */
export interface Asker {
  plugin: Plugin;
  specifier: string;
  importer: string | undefined;
}

export interface Question {
  specifier: string;
  importer: string | undefined;
  attributes?: Record<string, string>;
  custom?: CustomPluginOptions;
  isEntry?: boolean;
  askers?: readonly Asker[];
}

export interface Resolvers {
  hooks: readonly Hook[];
  isExternal: IsExternal;
  contextOf(plugin: Plugin, askers?: readonly Asker[]): unknown;
}

/** What Rollup tries when no plugin has an answer. */
function onDisk({ specifier, importer }: Question): string | undefined {
  if (importer !== undefined && !path.isAbsolute(specifier) && !specifier.startsWith('.')) return undefined;
  const base = path.resolve(importer ? path.dirname(importer) : '', specifier);
  const file = base.includes('\0') ? undefined : [base, `${base}.mjs`, `${base}.js`].find(isFile);
  return file && realpathSync(file);
}

/** Where an import leads, by Rollup's rules. */
export async function resolve(
  { hooks, isExternal, contextOf }: Resolvers,
  question: Question,
): Promise<ResolvedId | null> {
  const { specifier, importer, attributes = {}, custom, isEntry = importer === undefined, askers } = question;
  const complete = (found: PartialResolvedId, resolvedBy: string): ResolvedId => ({
    attributes: found.attributes ?? attributes,
    external: Boolean(found.external || isExternal(found.id, importer, true)),
    id: found.id,
    meta: found.meta ?? {},
    moduleSideEffects: found.moduleSideEffects ?? true,
    resolvedBy: found.resolvedBy ?? resolvedBy,
    syntheticNamedExports: found.syntheticNamedExports ?? false,
  });
  const outside = { id: specifier, external: true };
  if (isExternal(specifier, importer, false)) return complete(outside, 'rollup');
  const skipped = askers?.filter((one) => one.specifier === specifier && one.importer === importer);
  for (const { plugin, run, accepts } of hooks) {
    if (accepts?.(specifier) === false || skipped?.some((one) => one.plugin === plugin)) continue;
    let answer = run.call(contextOf(plugin, askers), specifier, importer, { attributes, custom, isEntry });
    if (isPending(answer)) answer = await answer;
    if (answer === null || answer === undefined) continue;
    const found = typeof answer === 'string' ? { id: answer } : answer ? (answer as PartialResolvedId) : outside;
    return complete(found, plugin.name);
  }
  const file = onDisk(question);
  return file ? complete({ id: file }, 'rollup') : null;
}
