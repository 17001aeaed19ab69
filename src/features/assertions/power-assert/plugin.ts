import type { Plugin } from 'rollup';
import type { JobContext } from '../../../stages/bundle/job/context';
import { isOwnCode } from '../../../base/file-kinds';
import { relativeTo } from '../../../base/paths';
import { mayAssert, parsePatterns } from './patterns';
import { RUNTIME_ID, runtimeFunction } from './runtime';

/** Makes failing assertions show the value of each part, behind the `NODE_ENV` check. */
export function powerAssert({ project, memo }: JobContext): Plugin {
  const patterns = parsePatterns(project.options.assertPatterns);
  return {
    name: 'power-assert',
    resolveId: { order: 'pre', handler: (id) => (id === RUNTIME_ID ? { id, moduleSideEffects: false } : null) },
    load: (id) => (id === RUNTIME_ID ? `export default ${runtimeFunction('powerAssert', false)}` : null),
    async transform(code, id) {
      if (!isOwnCode(project.root, id) || !mayAssert(code, patterns)) return null;
      const { instrument } = await import('./instrument');
      const map = this.getCombinedSourcemap();
      const original = map.sourcesContent?.[0] ?? code;
      const input = { code, map, original, file: relativeTo(project.root, id), patterns, host: 'build' } as const;
      return (
        memo(`power-assert:${id}`, JSON.stringify([patterns, code, original, map.mappings]), () => instrument(input)) ??
        null
      );
    },
  };
}
