import { isDeepStrictEqual } from 'node:util';
import type { InputOptions, ModuleInfo, Plugin, PluginContext, ResolvedId, RollupBuild } from 'rollup';
import { link } from './link';
import { handlerOf, hooksOf } from './phases';
import type { PreparedJob } from './prepared-job';

// A module graph follows from what the plugins answer: where each import leads, and what each module's code is. While a
// lender links, its answers are recorded. A borrower's plugins are then asked the same questions, with no parsing or
// tree-shaking. If every answer agrees, the borrower would have linked the same graph.

type IsExternal = (specifier: string, importer: string | undefined, isResolved: boolean) => unknown;
type Resolve = Parameters<PluginContext['resolve']>;

export interface RecordedGraph {
  bundle: RollupBuild;
  settings: object;
  externals: [question: Parameters<IsExternal>, answer: unknown][];
  resolutions: [question: Resolve, answer: ResolvedId | null][];
  modules: ModuleInfo[];
  /** Each call of `this.emitFile`, as JSON. */
  emitted: string[];
}

/** What a replay can stand in for. A plugin with any other link hook makes its job link alone. */
const REPLAYED = new Set([
  ...['options', 'buildStart', 'resolveId', 'load', 'transform', 'buildEnd'],
  // These are no hooks, but for the last, which needs a cache that no job has.
  ...['name', 'version', 'api', 'getPackageInfoForId', 'shouldTransformCachedModule'],
]);

/** The options that bear on linking, but for those that are compared question by question. */
function settingsOf({ config }: PreparedJob): object {
  return { ...config, input: undefined, external: undefined, plugins: undefined, output: undefined };
}

/** A job's link hooks, with each file that they emit noted in `emitted`. */
function watchedPlugins({ config }: PreparedJob, emitted: string[]): Plugin[] {
  const watch = (hook: object): object => {
    const run = handlerOf(hook) as (this: PluginContext, ...args: unknown[]) => unknown;
    function handler(this: PluginContext, ...args: unknown[]): unknown {
      const emitFile: PluginContext['emitFile'] = (file) => (emitted.push(JSON.stringify(file)), this.emitFile(file));
      return run.apply(Object.create(this, { emitFile: { value: emitFile } }) as PluginContext, args);
    }
    return { ...(typeof hook === 'object' && hook), handler };
  };
  return hooksOf(config.plugins as Plugin[], 'link').map((plugin) => {
    const hooks = (['buildStart', 'resolveId', 'load', 'transform'] as const).filter((name) => plugin[name]);
    return { ...plugin, ...Object.fromEntries(hooks.map((name) => [name, watch(plugin[name] as object)])) };
  });
}

/** Links a lender's graph, and records the answers that it was made from. */
export async function linkAndRecord(lender: PreparedJob): Promise<RecordedGraph> {
  const record: Omit<RecordedGraph, 'bundle'> = {
    settings: settingsOf(lender),
    externals: [],
    resolutions: [],
    modules: [],
    emitted: [],
  };
  const external: IsExternal = (...question) => {
    const answer = (lender.config.external as IsExternal)(...question);
    // The rest are asked again on the way to each recorded resolution.
    if (answer) record.externals.push([question, answer]);
    return answer;
  };
  const recorder: Plugin = {
    name: 'record',
    resolveId: {
      order: 'pre',
      async handler(specifier, importer, options) {
        const answer = await this.resolve(specifier, importer, options);
        record.resolutions.push([[specifier, importer, options], answer]);
        return answer;
      },
    },
    buildEnd() {
      const infos = [...this.getModuleIds()].map((id) => this.getModuleInfo(id) as ModuleInfo);
      record.modules = infos.filter(({ isExternal }) => !isExternal);
    },
  };
  const plugins = [recorder, ...watchedPlugins(lender, record.emitted)];
  const bundle = await link(lender.context, { ...lender.config, external, plugins } as InputOptions);
  return { ...record, bundle };
}

/** All of a resolution but the name of the plugin that gave it. */
function meaningOf(resolved: ResolvedId | null): unknown {
  return resolved && { ...resolved, resolvedBy: undefined };
}

function traitsOf({ meta, moduleSideEffects, syntheticNamedExports }: ModuleInfo): unknown {
  return { meta, moduleSideEffects, syntheticNamedExports };
}

/** Asks the plugins around it each recorded question, gives its verdict, and stops Rollup. */
function examiner(graph: RecordedGraph, onVerdict: (agrees: boolean) => void): Plugin {
  const codes = new Map<string, string>();
  const resolved = new Map(graph.resolutions.map(([, answer]) => [answer?.id, answer]));
  const resolvesAlike = async (rollup: PluginContext, [question, answer]: RecordedGraph['resolutions'][number]) =>
    isDeepStrictEqual(meaningOf(await rollup.resolve(...question)), meaningOf(answer));
  const loadsAlike = async (rollup: PluginContext, lent: ModuleInfo): Promise<boolean> => {
    const own = await rollup.load(resolved.get(lent.id) ?? { id: lent.id });
    return codes.get(lent.id) === lent.code && isDeepStrictEqual(traitsOf(own), traitsOf(lent));
  };
  return {
    name: 'replay',
    buildStart: {
      order: 'post',
      sequential: true,
      async handler() {
        const resolutions = await Promise.all(graph.resolutions.map((one) => resolvesAlike(this, one)));
        const modules = await Promise.all(graph.modules.map((one) => loadsAlike(this, one)));
        onVerdict([...resolutions, ...modules].every(Boolean));
        throw new Error('The replay is over.');
      },
    },
    transform: {
      order: 'post',
      // Rollup gets no code to parse, which is what saves the time.
      handler: (code, id) => (codes.set(id, code), { code: '', map: null }),
    },
  };
}

/** Whether a job would have linked this very graph. */
export async function wouldLinkAlike(borrower: PreparedJob, graph: RecordedGraph): Promise<boolean> {
  const emitted: string[] = [];
  const plugins = watchedPlugins(borrower, emitted);
  const isExternal = borrower.config.external as IsExternal;
  const canReplay =
    plugins.every((plugin) => Object.keys(plugin).every((key) => REPLAYED.has(key))) &&
    // What a CommonJS module becomes depends on the order in which modules are loaded.
    !graph.modules.some(({ meta }) => (meta.commonjs as { isCommonJS?: unknown } | undefined)?.isCommonJS) &&
    isDeepStrictEqual(settingsOf(borrower), graph.settings) &&
    graph.externals.every(([question, answer]) => isExternal(...question) === answer);
  if (!canReplay) return false;

  let agrees = false;
  const examined = [...plugins.map((one) => ({ ...one, buildEnd: undefined })), examiner(graph, (is) => (agrees = is))];
  // A step that fails here fails again when the job links alone, and is reported then.
  await link(borrower.context, { ...borrower.config, plugins: examined }).catch(() => {});
  return agrees && isDeepStrictEqual(emitted.toSorted(), graph.emitted.toSorted());
}

/** Lets a borrower's `buildEnd` hooks see the graph, before it is rendered. */
export function lateBuildEnds({ config }: PreparedJob): Plugin[] {
  return (config.plugins as Plugin[]).flatMap(({ name, buildEnd }): Plugin[] => {
    if (!buildEnd) return [];
    function handler(this: PluginContext): void | Promise<void> {
      return handlerOf(buildEnd)?.call(this);
    }
    return [{ name, renderStart: { order: 'pre', sequential: true, handler } }];
  });
}
