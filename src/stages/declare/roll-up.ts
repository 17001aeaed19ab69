import path from 'node:path';
import type { BuildContext } from '../bundle/job/context';
import { relativeTo, toPosix } from '../../base/paths';
import { Declaration } from './declaration';
import type { Graph } from './graph';
import { CannotMerge, merge } from './merge';
import { relink } from './render';

/** Whether it can become part of another file. `export =` and the types of an untyped package cannot. */
function canMerge(file: Declaration): boolean {
  return file.isModule ? !file.hasAssignment : !file.statements.some(({ keyword }) => keyword === 'module');
}

/** The modules that keep a file: the entries, and those that a file which stays apart refers to. */
function rootsOf(graph: Graph, entries: readonly string[], all: readonly string[]): string[] {
  const apart = all.filter((source) => !canMerge(graph.get(source)));
  const wanted = [...entries, ...apart.flatMap((source) => graph.targetsOf(source))];
  return [...new Set(wanted)].filter((source) => canMerge(graph.get(source)));
}

function compilerOptionsOf({ compilation }: BuildContext): Record<string, unknown> {
  const { lib, typeRoots, customConditions, types } = compilation.options;
  const isAll = Array.isArray(types) && types.includes('*');
  return { lib, typeRoots, customConditions, types: isAll ? undefined : types };
}

/**
 * Replaces each entry's declaration in the graph by one that holds all that it needs. Where that would change what the
 * types mean, it warns and leaves the graph as it is.
 */
export function rollUp(context: BuildContext, graph: Graph): void {
  const { project, plan } = context;
  const entries = plan.types.map(({ source }) => graph.sourceOfEntry(source));
  const all = [...graph.reach(entries)];
  const wanted = rootsOf(graph, entries, all);
  const roots = wanted.filter((source) => graph.get(source).isModule);
  // A file of globals that keeps its file must not be copied into another as well.
  const merged = all.filter(
    (source) => canMerge(graph.get(source)) && (graph.get(source).isModule || !wanted.includes(source)),
  );

  // The compiler sees the files side by side, numbered, and linked as the graph says.
  const folder = toPosix(path.join(project.root, '.declarations'));
  const numbers = new Map(all.map((source, index) => [source, index]));
  const fileOf = (source: string): string => `${folder}/${numbers.get(source)}.d.ts`;
  const sourceOf = (file: string): string => {
    const stem = path.basename(file).replace(/\.(d\.ts|js)$/, '');
    return all[Number(stem)] ?? path.join(plan.sourceRoot, `${stem}.types.ts`);
  };

  let texts: Map<string, string>;
  try {
    texts = merge({
      root: project.root,
      folder,
      options: compilerOptionsOf(context),
      files: new Map(
        all.map((source) => [fileOf(source), relink(graph, graph.get(source), fileOf(source), fileOf).text]),
      ),
      merged: new Set(merged.map(fileOf)),
      roots: roots.map(fileOf),
      reach: (file) => [...graph.reach([sourceOf(file)])].map(fileOf),
      isOptional: (specifier) => graph.isDevOnly(specifier),
      onRead: (file) => context.addInput(path.resolve(file)),
    });
  } catch (error) {
    if (!(error instanceof CannotMerge)) throw error;
    return context.warn({
      where: relativeTo(project.root, sourceOf(error.file)),
      problem: `the declarations stay in separate files, because ${error.message}.`,
      remedy: 'They are right as they are. Change that declaration, or build without --rollupTypes.',
    });
  }

  for (const [file, text] of texts) {
    const rolled = new Declaration(sourceOf(file), text);
    const own = rolled.references.filter(({ specifier }) => specifier.startsWith('./'));
    graph.set(rolled.edit(own.map((one) => rolled.pointing(one, sourceOf(one.specifier)))));
  }
}
