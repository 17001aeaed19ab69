import path from 'node:path';
import { UserError } from '../../../base/errors';
import { isDeclaration, isTypeScript } from '../../../base/file-kinds';
import { isFile } from '../../../base/paths';
import { readText } from '../../../base/read-text';
import { preservesJsx } from '../../../stages/project/jsx';
import { describeProject } from '../settings/describe';
import { readBuiltRun, readRunSettings, type RunSettings } from '../settings/run-settings';
import { packageRootOf, type Setup } from '../settings/setup';
import { loadModule, resolveModule } from './modules';
import { Sources } from './sources';
import type { Plugin, ViteConfig } from './types';

const NAME = 'tsx-pack';
/** The Vite plugins that compile JSX in a way of their own. */
const JSX_COMPILERS = ['solid', 'vite:vue-jsx'];

/** Only the workers run in production: Vite itself would then stop serving Node's modules to jsdom tests. */
function adaptToVariant(config: ViteConfig): void {
  const run = readBuiltRun();
  // The tests that stand in a source are not in the built file that takes its place.
  if (run && config.test?.includeSource) config.test.includeSource = [];
  const env = run?.variant.env;
  if (env === undefined) return;
  if (config.define?.__DEV__ !== undefined) config.define.__DEV__ = env !== 'production';
  if (env === 'production') (config.test ??= {}).env = { ...config.test.env, NODE_ENV: env };
}

/** A build defines `import.meta.vitest` to drop the tests that stand in the sources. Here they have to run. */
function withInSourceTests(setup: Setup): Setup {
  const kept = Object.entries(setup.define).filter(([key]) => !/^import\.meta\.vitest(\.|$)/.test(key));
  return { ...setup, define: Object.fromEntries(kept) };
}

/** The flags of `tsx-pack test` go over `options`. */
export function createPlugin(options: RunSettings = {}): Plugin {
  /** Undefined while another copy of the plugin does the work. */
  let active: { setup: Setup; sources: Sources } | undefined;
  const plugin: Plugin = {
    name: NAME,
    enforce: 'pre',
    // The same config may serve a demo page.
    apply: () => process.env.VITEST !== undefined,
    config: { order: 'pre', handler: adaptToVariant },
    async configResolved({ root, plugins }) {
      if (plugins.find(({ name }) => name === NAME) !== plugin) return;
      const setup = withInSourceTests(
        await describeProject(packageRootOf(path.resolve(root)), { ...options, ...readRunSettings() }),
      );
      const hasCompiler = plugins.some(({ name }) => JSX_COMPILERS.includes(name));
      const keepsJsx = hasCompiler && preservesJsx(setup.project.tsconfig.compilerOptions);
      active = { setup, sources: new Sources(setup, keepsJsx) };
    },
    configureServer({ watcher }) {
      watcher.on('all', (_, file) => {
        if (!active) return;
        const text = (isTypeScript(file) || isDeclaration(file)) && isFile(file) ? readText(file) : '';
        for (const altered of active.sources.alteredBy(path.normalize(file), text)) watcher.emit('change', altered);
      });
    },
    // Vitest's own cache goes by a file's text, on which its code does not depend alone.
    configureVitest: (context) => context.experimental_defineCacheKeyGenerator?.(() => false),
    async resolveId(id, importer, settings) {
      if (!active || importer === undefined || id.includes('\0') || !path.isAbsolute(importer)) return undefined;
      return resolveModule(active.setup, this, [id, importer, settings]);
    },
    load(id) {
      try {
        return active && loadModule(active.setup, active.sources, id);
      } catch (error) {
        // Vitest prints an error's stack, which for a mistake of the user's says nothing.
        if (error instanceof UserError) error.stack = '';
        throw error;
      }
    },
  };
  return plugin;
}
