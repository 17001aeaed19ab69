import type { Plugin } from 'rollup';

/** The hooks that Rollup calls while it renders a graph. It calls the others while it links one. */
const RENDER_HOOKS = new Set([
  ...['outputOptions', 'renderStart', 'renderDynamicImport', 'resolveFileUrl', 'resolveImportMeta'],
  ...['banner', 'footer', 'intro', 'outro', 'renderChunk', 'augmentChunkHash', 'generateBundle', 'renderError'],
]);

/** Plugins with only the hooks of one phase, so that a graph linked for one job can be rendered for another. */
export function hooksOf(plugins: readonly Plugin[], phase: 'link' | 'render'): Plugin[] {
  const belongs = (key: string): boolean => key === 'name' || RENDER_HOOKS.has(key) === (phase === 'render');
  return plugins.map((plugin) => Object.fromEntries(Object.entries(plugin).filter(([key]) => belongs(key))) as Plugin);
}

/** The function of a hook, which a plugin gives either alone or in an object with its `order`. */
export function handlerOf<Handler>(hook: Handler | { handler: Handler }): Handler {
  return typeof hook === 'function' ? hook : (hook as { handler: Handler }).handler;
}
