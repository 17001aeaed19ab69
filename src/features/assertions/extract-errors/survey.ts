import path from 'node:path';
import type { PluginContext } from 'rollup';
import type { JobContext } from '../../../stages/bundle/job/context';
import { isOwnCode, isTypeScript } from '../../../base/file-kinds';
import { relativeTo } from '../../../base/paths';
import { readText } from '../../../base/read-text';
import { fileFor, specifiersIn } from '../calls/imports';

type Resolve = (specifier: string, importer: string) => Promise<string | undefined> | string | undefined;

/** The messages of each module, by its path from the project. */
type Findings = Map<string, string[]>;

export const mayHoldInvariant = (code: string): boolean => /\binvariant\b/.test(code);

async function codeOf({ compilation, once, exists, addInput }: JobContext, file: string): Promise<string> {
  if (!exists(file)) return '';
  addInput(file);
  return isTypeScript(file)
    ? ((await compilation.module(file))?.text ?? '')
    : once(`text:${file}`, () => readText(file));
}

/**
 * Finds the messages in the modules that `entries` lead to, before Rollup meets any of them. Numbers can then be given
 * by path and position, whichever job comes first and whichever file is read soonest.
 */
async function survey(
  context: JobContext,
  entries: readonly string[],
  resolve: Resolve,
  found: Findings,
): Promise<void> {
  const { root } = context.project;
  const files = new Set(entries);
  for (const file of files) {
    if (!isOwnCode(root, file)) continue;
    const code = await codeOf(context, file);
    for (const specifier of specifiersIn(code)) files.add((await resolve(specifier, file)) ?? file);
    if (!mayHoldInvariant(code)) continue;
    const { messagesIn } = await import('./extract');
    found.set(
      relativeTo(root, file),
      context.memo(`messages:${file}`, code, () => messagesIn(code, file)),
    );
  }
}

function inOrder(found: Findings): string[] {
  return [...found.keys()].sort().flatMap((file) => found.get(file) ?? []);
}

/** The messages of every job of every profile. */
export async function surveyJobs(jobs: readonly JobContext[]): Promise<string[]> {
  const found: Findings = new Map();
  for (const context of jobs) {
    const { entries, env, target } = context.job;
    const sources = entries.map(({ source }) => source);
    await context.once(`survey:${JSON.stringify([sources, env, target])}`, () =>
      survey(context, sources, (specifier, importer) => fileFor(context, specifier, importer), found),
    );
  }
  return inOrder(found);
}

/** The messages of one job as the user's hook left it, with its own entries and its own ways to resolve imports. */
export async function surveyHooked(
  context: JobContext,
  rollup: PluginContext,
  inputs: readonly string[],
): Promise<string[]> {
  const found: Findings = new Map();
  const resolve: Resolve = async (specifier, importer) => {
    // The commonjs plugin loads what an import resolves to, which is too soon here. It leaves a `require` alone.
    const custom = { 'node-resolve': { isRequire: true } };
    const resolved = await rollup.resolve(specifier, importer, { custom }).catch(() => null);
    return resolved && !resolved.external && path.isAbsolute(resolved.id) ? resolved.id : undefined;
  };
  await survey(
    context,
    inputs.map((file) => path.resolve(context.project.root, file)),
    resolve,
    found,
  );
  return inOrder(found);
}
