import path from 'node:path';
import type { OutputOptions, Plugin, PluginContext, RenderedChunk } from 'rollup';
import { edit } from '../../../base/ast';
import { UserError } from '../../../base/errors';
import { isOwnCode } from '../../../base/file-kinds';
import { askSeparation } from '../job/ask-separation';
import { hasUserPlugins } from '../../project/options/specs/plugins';
import { canRequireLate, requireLate } from '../interop/late-requires';
import type { JobContext } from '../job/context';
import { Declined } from '../job/declined';
import { directivesOf } from '../job/directive';
import { isStandalone } from '../job/externals';
import { latePlaces } from '../job/late-places';
import { linkedGraph, moduleInfos, packageKind } from '../job/linked-graph';
import { compilesToCommonJs } from '../job/module-kind';
import type { Chunk } from '../order/chunk-model';
import { orderedChunks } from '../order/chunks';
import { Conflicts } from '../order/conflicts';
import { orderDifferences, withEarlyCalls } from '../order/differences';
import { entangledBy } from '../order/entangled';
import { sourceOrder, startsOf, type Graph } from '../order/graph';
import { lateImportIn } from '../order/late-imports';
import { relink, writeImports } from '../order/relink';
import { inRings } from '../order/rings';
import { orderWarning } from '../order/warnings';

const analyses = new WeakMap<object, [Graph, Conflicts]>();

/** Made once for a graph, however many jobs render it. */
function analyse(rollup: PluginContext, context: JobContext): [Graph, Conflicts] {
  const [key = {}] = moduleInfos(rollup);
  if (!analyses.has(key)) {
    const graph = linkedGraph(rollup, context);
    analyses.set(key, [graph, new Conflicts(graph, (specifier) => packageKind(context, specifier))]);
  }
  return analyses.get(key) as [Graph, Conflicts];
}

/** Each chunk is named after its last module. */
function manualChunks(chunks: readonly Chunk[]): OutputOptions {
  const taken = new Set<string>();
  const unique = (name: string): string => (taken.has(name) ? unique(`${name}_`) : (taken.add(name), name));
  const names = new Map<string, string>();
  for (const chunk of chunks) {
    const name = unique(path.basename(chunk.at(-1) ?? '').replace(/^\0|[.?].*/g, '') || 'chunk');
    for (const id of chunk) names.set(id, name);
  }
  return { onlyExplicitManualChunks: true, manualChunks: (id) => names.get(id) };
}

/** Divides the modules into chunks that run as the sources do, and warns of what the finished chunks do not keep. */
export function chunks(context: JobContext): Plugin {
  const { project, job, linker, separation, warn } = context;
  const places = latePlaces(context);
  /** The imports that each relinked chunk was rendered with. */
  const rendered = new WeakMap<object, Map<string, string[]>>();
  // A user's plugin may change the text that it goes by.
  const mayRequireLate =
    job.format === 'cjs' && job.level.loose && linker === 'rollup' && !hasUserPlugins(project.options);
  let requiresLate = false;

  /** The rest of this link would be wasted. */
  function stopIfAsked(): void {
    if (separation.next()) throw new Error('The job has to be linked again.');
  }

  /** Where there can be no further files, Rollup gets past a ring only if no entry is in it. */
  function openRings(rollup: PluginContext, graph: Graph): void {
    const rings = inRings(graph).filter((id) => !separation.modules.has(id));
    if (rings.length === 0 || askSeparation(rollup, context, rings)) return;
    const entry = rings.find((id) => graph.entries.includes(id));
    if (entry === undefined) return;
    throw new UserError(
      places.nameOf(entry),
      'imports a name through a cycle of modules that pass it on to each other, which Rollup cannot join into one file.',
      'Import the name from the module that declares it.',
    );
  }

  /** Mends the order in which the chunks load each other, or else asks for another link. */
  function mendOrder(rollup: PluginContext, all: Record<string, RenderedChunk>): Map<string, string[]> {
    const [graph, conflicts] = analyse(rollup, context);
    const { old, swaps } = relink(graph, conflicts, all);
    if (swaps.length > 0) entangledBy(graph, swaps).some((ids) => askSeparation(rollup, context, ids));
    return old;
  }

  return {
    name: 'chunks',
    transform: places.transform,
    outputOptions(output) {
      const [graph, conflicts] = analyse(this, context);
      if (linker === 'rollup') openRings(this, graph);
      stopIfAsked();
      // A script with no chunks stays the one file that a page or a loader's config names.
      const isOneFile =
        output.inlineDynamicImports || output.file || (isStandalone(job) && startsOf(graph).length === 1);
      if (isOneFile || output.preserveModules || output.manualChunks) return null;
      const withDirectives = moduleInfos(this).filter((info) => info.isEntry && directivesOf(info).length > 0);
      const apart = [...new Set([...withDirectives.map(({ id }) => id), ...separation.modules])].sort();
      const chosen = orderedChunks(graph, conflicts, new Set(apart)) ?? apart.map((id) => [id]);
      requiresLate = Boolean(mayRequireLate) && chosen.length > 0 && apart.length === 0 && canRequireLate(graph);
      return chosen.length > 0 && !requiresLate ? { ...output, ...manualChunks(chosen) } : null;
    },
    renderChunk: {
      order: 'pre',
      handler(code, chunk, { format }, { chunks: all }) {
        if (requiresLate)
          return edit(code, (text) => requireLate(text, this.parse(code), analyse(this, context)[0], chunk));
        const { fileName } = chunk;
        if (linker !== 'rollup' || (format !== 'es' && format !== 'cjs')) return null;
        if (!rendered.has(all)) rendered.set(all, mendOrder(this, all));
        // The user's plugins would hear of an error, so with them the link runs to its end.
        if (!hasUserPlugins(project.options)) stopIfAsked();
        const [before, after = []] = [rendered.get(all)?.get(fileName), all[fileName]?.imports];
        if (!before) return null;
        const relinking = { fileName, format, before, after, isChunk: (name: string) => name in all };
        return edit(code, (text) => writeImports(text, this.parse(code), relinking));
      },
    },
    generateBundle({ format }, bundle) {
      if (separation.next()) return;
      const [graph, conflicts] = analyse(this, context);
      const written = Object.values(bundle).filter((item) => item.type === 'chunk');
      const built = written.map((chunk) =>
        requiresLate ? { ...chunk, imports: [], moduleIds: sourceOrder(graph, graph.entries[0] ?? '') } : chunk,
      );
      const run = format === 'cjs' && separation.modules.size > 0 ? withEarlyCalls(graph, built) : built;
      const mayAwait = format === 'es' || format === 'system';
      for (const difference of orderDifferences(graph, conflicts, run, mayAwait)) {
        // Rollup may keep the order, and the warning tells what Rollup does.
        if (linker === 'rolldown') throw new Declined('Rolldown would run its modules in another order');
        warn(orderWarning(difference, { graph, conflicts, job, ...places }));
      }
      for (const id of graph.modules.keys()) {
        const isCompiled = compilesToCommonJs(project, id) && isOwnCode(project.root, id);
        const found = isCompiled && lateImportIn(graph, conflicts, id);
        if (!found) continue;
        warn({
          where: places.placeOf(id, found.at),
          problem: `${places.nameOf(found.late)} runs after the code above this import in the CommonJS of tsc, but before it in a bundle.`,
          remedy:
            'Move that code to a module of its own, and import that first. If the order does not matter, move the import up.',
        });
      }
    },
  };
}
