import path from 'node:path';
import type { Plugin } from 'rollup';
import { isTypeScript } from '../../base/file-kinds';
import { readText } from '../../base/read-text';
import type { JobContext } from '../../stages/bundle/job/context';
import { keepsJsx } from '../../stages/bundle/plugins/babel';

/**
 * Shows the `pre` plugins TypeScript as it is written, and compiles it after them. Where they have changed nothing, that
 * is the code of the build's one compiler run.
 */
export function aroundSources(context: JobContext, pre: readonly Plugin[]): Plugin[] {
  const { compilation, exists } = context;
  const keepJsx = keepsJsx(context);
  const readsSources = pre.some(({ transform }) => transform);
  /** What was loaded from the disk, by id. */
  const written = new Map<string, string>();
  /** The modules that no plugin of the user's has loaded. */
  const ours = new Set<string>();

  const read: Plugin = {
    name: 'read-typescript',
    load: {
      order: 'post',
      handler(id) {
        if (!isTypeScript(id) || !path.isAbsolute(id) || id.includes('?') || !exists(id)) return null;
        ours.add(id);
        if (!readsSources) return null;
        this.addWatchFile(id);
        written.set(id, readText(id));
        return written.get(id);
      },
    },
  };
  const compile: Plugin = {
    name: 'compile-typescript',
    async transform(code, id) {
      if (!isTypeScript(id) || (ours.has(id) && !readsSources)) return null;
      // Also for a changed file, as this is what has its types checked if no entry imports it.
      const usual = ours.has(id) ? await compilation.module(id, { keepJsx }) : undefined;
      const { text, mappings = '' } =
        usual && code === written.get(id)
          ? usual
          : (await import('./compile-text')).compileText(context, id, code, keepJsx);
      return { code: text, map: { version: 3, sources: [id], names: [], mappings } };
    },
  };
  return [...pre, read, compile];
}
