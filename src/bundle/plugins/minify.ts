import type { Plugin } from 'rollup';
import type { JobContext } from '../context';

/** tslib's helper never looks at the kind `"f"`. Blanks in its place save the bytes, and leave the source map right. */
const FIELD_KIND = /(\b__classPrivateFieldGet\(this, [\w$]+), "f"(?=\))/g;

/** Minifies each chunk. It has tsdx's name under both minifiers, for hooks that look for it. */
export function minify(context: JobContext): Plugin | undefined {
  const { job, project, idle } = context;
  if (!job.minify) return undefined;
  return {
    name: 'terser',
    renderChunk(code, _chunk, { format, sourcemap }) {
      const minified = context.minify({
        code: code.replace(FIELD_KIND, '$1     '),
        tool: project.options.minifier ?? 'terser',
        scope: format === 'es' ? 'module' : format === 'cjs' ? 'commonjs' : 'script',
        level: job.level,
        sourcemap: Boolean(sourcemap),
        keepClassNames: project.options.keepClassNames ?? true,
      });
      idle();
      return minified;
    },
  };
}
