import type { OutputBundle, Plugin as RolldownPlugin, PluginContext as RolldownContext, RenderedChunk } from 'rolldown';
import type { Plugin, PluginContext, SourceMapInput } from 'rollup';
import type { ChunkFacts } from '../interop/chunk-body';
import { isInCycle } from '../interop/cycles';
import { Declined } from '../job/declined';
import { directivesOf } from '../job/directive';
import type { Scan } from '../scan';
import { hooksNamed, type Hook } from '../scan/hooks';
import { encodedMap } from '../scan/maps';
import { forPlugins, type ChunkFields } from './chunk-fields';
import { withOwnIds } from './ids';
import { namesOf, starsOf } from './packages';

type Chunks = Record<string, RenderedChunk>;

/** `renderError` is left out. Rollup takes over after any error, and tells plugins of those that it meets too. */
const AS_THEY_ARE = ['renderStart', 'augmentChunkHash', 'generateBundle'] as const;
const ADDONS = ['banner', 'intro', 'outro', 'footer'] as const;

/** The chunks as Rollup describes them. */
function described(scan: Scan, chunks: Chunks, format: string, fieldsOf: ChunkFields): Chunks {
  const describe = (chunk: RenderedChunk): RenderedChunk => {
    const { name, fileName, isEntry, isDynamicEntry, facadeModuleId, dynamicImports } = chunk;
    // Rolldown's helpers may come along with any module.
    const moduleIds = chunk.moduleIds.filter((id) => scan.modules.has(id));
    const isBuried = (id: string): boolean => id !== facadeModuleId && directivesOf(scan.modules.get(id)).length > 0;
    if (moduleIds.length > 1 && moduleIds.some(isBuried))
      throw new Declined('a module with a directive would share its file');
    // Rolldown also lists what a `require` names.
    const imports = chunk.imports.filter((one) => one in chunks || format === 'es' || scan.modules.has(one));
    const facade = scan.modules.get(facadeModuleId ?? '');
    const written = facade?.isEntry && namesOf(facade);
    const stray = written && chunk.exports.find((one) => !written.has(one) && !one.startsWith('*'));
    if (stray) throw new Declined('an entry would export more than its source does');
    const stars = starsOf(facade).map((id) => `*${id}`);
    return {
      ...{ type: 'chunk', name, fileName, isEntry, isDynamicEntry, facadeModuleId, moduleIds, dynamicImports, imports },
      exports: [...chunk.exports, ...stars],
      ...fieldsOf({ fileName, moduleIds, imports }, chunks),
      get modules() {
        return chunk.modules;
      },
    } as RenderedChunk;
  };
  const all = Object.fromEntries(
    Object.entries(chunks).map(([fileName, chunk]) => [fileName, describe(withOwnIds(chunk))]),
  );
  const facts = all as unknown as Record<string, ChunkFacts>;
  if (format === 'cjs' && Object.values(facts).some((chunk) => isInCycle(chunk, facts)))
    throw new Declined('its chunks require each other');
  return all;
}

/** The hooks that finish chunks, as plugins for Rolldown, which joins their source maps. */
export function renderers(
  scan: Scan,
  references: ReadonlyMap<string, string>,
  fieldsOf: ChunkFields,
): RolldownPlugin[] {
  const contextOf = (plugin: Plugin, rolldown: RolldownContext): PluginContext => ({
    ...scan.contextOf(plugin),
    emitFile: (file) => rolldown.emitFile(file as Parameters<RolldownContext['emitFile']>[0]),
    getFileName: (reference) => rolldown.getFileName(references.get(reference) ?? reference),
  });
  const passedOn = (name: string, { plugin, run }: Hook): RolldownPlugin => ({
    name: plugin.name,
    [name](this: RolldownContext, ...args: unknown[]) {
      const given = args.map((one) => withOwnIds(Object(one) as object));
      // Plugins are told that the files will be written, as they will.
      const ofBundle = (): unknown[] => [args[0], forPlugins(args[1] as OutputBundle, fieldsOf), true];
      return run.apply(contextOf(plugin, this), name === 'generateBundle' ? ofBundle() : given);
    },
  });
  let chunks: Chunks | undefined;
  const chunkRenderer = ({ plugin, run }: Hook): RolldownPlugin => ({
    name: plugin.name,
    async renderChunk(code, { fileName }, options, meta) {
      chunks ??= described(scan, meta.chunks, options.format, fieldsOf);
      const answer = await run.call(contextOf(plugin, this), code, chunks[fileName], options, { chunks });
      if (!answer || typeof answer === 'string') return (answer as string | undefined) || null;
      const { code: made, map } = answer as { code: string; map?: SourceMapInput };
      return { code: made, map: map && (options.sourcemap ? encodedMap(map) : null) };
    },
  });
  return [
    ...[...AS_THEY_ARE, ...ADDONS].flatMap((name) =>
      hooksNamed(scan.plugins, name).map((hook) => passedOn(name, hook)),
    ),
    ...hooksNamed(scan.plugins, 'renderChunk').map(chunkRenderer),
  ];
}
