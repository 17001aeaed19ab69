import { readFile } from 'node:fs/promises';
import type { Program } from 'estree';
import type { Plugin, PluginContext, SourceDescription, SourceMap, TransformPluginContext } from 'rollup';
import type { JobContext } from '../job/context';
import { asLog, sharedParser } from './context';
import { isPending, type Hook } from './hooks';
import { linksOf } from './links';
import { MapChain } from './maps';
import type { ScannedModule } from './module';

export interface Loaders {
  loads: readonly Hook[];
  transforms: readonly Hook[];
  contextOf(plugin: Plugin): PluginContext;
}

/** With `keepsLinks`, a step of ours says that nothing has moved, and that the module's links are as they were. */
type Answer = string | (Partial<SourceDescription> & { keepsLinks?: boolean }) | null | undefined;

async function loaded(
  { loads, contextOf }: Loaders,
  { id, attributes }: ScannedModule,
): Promise<Partial<SourceDescription>> {
  for (const { plugin, run, accepts } of loads) {
    if (accepts?.(id) === false) continue;
    const given = run.call(contextOf(plugin), id, { attributes });
    const answer = (isPending(given) ? await given : given) as Answer;
    if (answer !== null && answer !== undefined) return typeof answer === 'string' ? { code: answer } : answer;
  }
  contextOf({ name: 'rollup' }).addWatchFile(id);
  return { code: await readFile(id, 'utf8') };
}

/** Gives a module its code, through every `load` and `transform` hook, and finds what it links to. */
export async function loadModule(loaders: Loaders, { memo }: JobContext, module: ScannedModule): Promise<void> {
  const { id, attributes } = module;
  const source = await loaded(loaders, module);
  module.update(source);
  const original = (source.code ?? '').replace(/^\ufeff/, '');
  const maps = (module.maps = new MapChain(id, original, source.map));
  let plugin: Plugin = { name: 'rollup' };
  let parse = sharedParser();
  // One object serves all the hooks of a module: to make one for each would take longer than most of them do.
  const context: TransformPluginContext = {
    ...loaders.contextOf(plugin),
    parse: (...args) => parse(...args),
    resolve: (...args) => loaders.contextOf(plugin).resolve(...args),
    warn: (log) => loaders.contextOf(plugin).warn({ id, ...asLog(log) }),
    getCombinedSourcemap() {
      // eslint-disable-next-line @typescript-eslint/no-require-imports -- few builds ask
      const { default: MagicString } = require('magic-string') as typeof import('magic-string');
      return (maps.joined() ??
        new MagicString(original).generateMap({ hires: true, includeContent: true, source: id })) as SourceMap;
    },
  };
  let code = original;
  /** The earliest code with the same links, which every job has, and which some step has often parsed. */
  let linked = code;
  for (const hook of loaders.transforms) {
    if (hook.accepts?.(id, code) === false) continue;
    plugin = hook.plugin;
    context.cache = loaders.contextOf(plugin).cache;
    const given = hook.run.call(context, code, id, { attributes });
    const answer = (isPending(given) ? await given : given) as Answer;
    if (answer === null || answer === undefined) continue;
    const result: Exclude<typeof answer, string> = typeof answer === 'string' ? { code: answer } : answer;
    module.update(result);
    if (typeof result.code !== 'string') continue;
    if (result.code !== code || result.map) maps.add(result.map);
    if (result.code !== code && !result.keepsLinks) linked = result.code;
    code = result.code;
  }
  module.links = memo(`links:${id}:${linked.length}`, linked, () => linksOf(parse(linked) as Program, linked));
  module.code = code;
  // Steps keep their `this` for later warnings, and the tree would stay with it.
  parse = context.parse = loaders.contextOf(plugin).parse;
}
