import { isBuiltin } from 'node:module';
import path from 'node:path';
import commonjs from '@rollup/plugin-commonjs';
import { nodeResolve } from '@rollup/plugin-node-resolve';
import { rollup, type OutputChunk, type Plugin, type PluginContext, type RollupCache } from 'rollup';
import { edit, findGlobals, isWritten, spanOf } from '../../../base/ast';
import { UserError, messageOf } from '../../../base/errors';
import { relativeTo } from '../../../base/paths';
import type { Target } from '../../../stages/plan/types';
import type { Project } from '../../../stages/project';
import { packageNameOf } from '../../../stages/project/package-json';
import { isRelative } from '../../../stages/project/resolve';

const IMPORTER = '\0consumer';

/** What a consumer's bundler does beside linking: it sets NODE_ENV, reads JSON, and leaves styles to other tools. */
function production(): Plugin {
  return {
    name: 'production',
    transform(code, id) {
      if (id.endsWith('.json'))
        return { code: `export default ${code}`, map: { mappings: '' }, syntheticNamedExports: true };
      if (!/^\0|\.[cm]?js$/.test(id))
        return { code: 'export default "";', map: { mappings: '' }, syntheticNamedExports: true };
      if (!code.includes('NODE_ENV')) return null;
      const uses = findGlobals(this.parse(code, { allowReturnOutsideFunction: true }), code, ['process']);
      return edit(code, (text) => {
        for (const [, , read, parent, grandparent] of uses) {
          if (!read || isWritten(read, parent, grandparent)) continue;
          const { start, end } = spanOf(read);
          if (/^process\??\.env(\??\.NODE_ENV|\[.NODE_ENV.\])$/.test(code.slice(start, end)))
            text.update(start, end, '"production"');
        }
      });
    },
  };
}

export interface Bundling {
  /** Takes the place of the entry's text. */
  entryCode?: string;
  sourcemap?: boolean;
}

/** Bundles programs that import one built file, as a consumer would for production. Each module is parsed once. */
export class ConsumerBundler {
  /** The packages that were left out. */
  readonly external = new Set<string>();
  /** Set by the first bundle: the entry's text for production, if no other module imports it. */
  entryCode: string | undefined;
  #cache: RollupCache | undefined;

  constructor(
    private readonly project: Project,
    private readonly file: string,
    private readonly target: Target,
  ) {}

  /** Each clause is what stands before the file's name in the program, such as `export { a } from` or `import`. */
  async bundle(clauses: readonly string[], { entryCode, sourcemap = false }: Bundling = {}): Promise<OutputChunk> {
    const { project, file, target } = this;
    const isNode = target === 'node';
    const inspect = (graph: PluginContext): void => (this.#cache ? undefined : this.#inspect(graph));
    const entry: Plugin = {
      name: 'consumer',
      buildEnd() {
        inspect(this);
      },
      resolveId: (id) => (id === IMPORTER || id === file ? { id, moduleSideEffects: true } : null),
      load: (id) =>
        id === IMPORTER
          ? clauses.map((one) => `${one} ${JSON.stringify(file)};`).join('\n')
          : id === file
            ? entryCode
            : null,
    };
    try {
      const build = await rollup({
        input: IMPORTER,
        cache: this.#cache,
        external: (id) =>
          isBuiltin(id) || (!isRelative(id) && Object.hasOwn(project.pkg.peerDependencies ?? {}, packageNameOf(id))),
        onLog() {},
        treeshake: { moduleSideEffects: (_id, isExternal) => !isExternal },
        plugins: [
          entry,
          nodeResolve({
            rootDir: project.root,
            browser: !isNode,
            mainFields: [...(isNode ? [] : ['browser']), 'module', 'main'],
            exportConditions: [target, 'production'],
          }),
          production(),
          commonjs(),
        ],
      });
      this.#cache ??= build.cache;
      const { output } = await build.generate({
        dir: project.root,
        inlineDynamicImports: true,
        sourcemap: sourcemap && 'hidden',
        sourcemapExcludeSources: true,
        sourcemapPathTransform: (source, map) => path.resolve(path.dirname(map), source),
      });
      return output[0];
    } catch (cause) {
      const problem = `cannot be bundled as a consumer would: ${messageOf(cause)}`;
      throw new UserError(relativeTo(project.root, file), problem, 'tsx-pack check may tell more.', { cause });
    }
  }

  #inspect(graph: PluginContext): void {
    for (const id of graph.getModuleIds()) {
      if (graph.getModuleInfo(id)?.isExternal && !isBuiltin(id) && !path.isAbsolute(id))
        this.external.add(packageNameOf(id));
    }
    const info = graph.getModuleInfo(this.file);
    if (info?.importers.length === 1 && info.dynamicImporters.length === 0) this.entryCode = info.code ?? undefined;
  }
}
