import type { HookOptions } from './hook-types';
import { anything, callable, either, listOf, type Specs } from './spec';

/** A Rollup plugin. The type is loose, so that one made for another version of Rollup, or for Vite, fits too. */
export interface UserPlugin {
  name?: string;
  /** `pre` sees the sources as they are written. `post` sees each module after all else. */
  enforce?: 'pre' | 'post';
}

/** Lists may nest, and what is false is left out. */
export type PluginList = readonly (UserPlugin | PluginList | false | null | undefined)[];

export interface PluginOptions {
  /** A function is called for each output. */
  plugins?: PluginList | ((output: Pick<HookOptions, 'format' | 'env' | 'target'>) => PluginList);
}

export const pluginSpecs: Specs<PluginOptions> = {
  plugins: {
    schema: either(listOf(anything), callable),
    help: 'Rollup or unplugin plugins. A function can choose them for each output',
    unset: 'none',
  },
};

/** Whether plugins that are not ours may take part in the build. */
export function hasUserPlugins({ rollup, plugins }: PluginOptions & { rollup?: unknown }): boolean {
  return Boolean(rollup ?? plugins);
}
