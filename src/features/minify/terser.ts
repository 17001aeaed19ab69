import createPlugin from '@rollup/plugin-terser';
import type { ECMA } from 'terser';
import { CONSTRUCTOR_NAME, namingVariables } from './class-names';
import type { Minified, MinifyRequest } from './types';

type RenderChunk = (code: string, chunk: undefined, output: { sourcemap: boolean }) => Promise<string | Minified>;

export async function minifyWithTerser({
  code,
  scope,
  level,
  sourcemap,
  keepClassNames,
}: MinifyRequest): Promise<Minified> {
  // The edition only permits Terser to bring in newer syntax, so ES5 is safe for any list of browsers.
  const ecma = ('year' in level ? Math.min(level.year, 2020) : 5) as ECMA;
  const named = keepClassNames ? namingVariables(code) : [];
  const plugin = createPlugin({
    ecma,
    module: scope === 'module',
    toplevel: scope !== 'script',
    keep_classnames: keepClassNames,
    keep_fnames: keepClassNames && CONSTRUCTOR_NAME,
    compress: {
      // Reading a property may run a getter, or throw.
      pure_getters: false,
      // `a === 1` compresses better than `1 === a`.
      lhs_constants: false,
      // Moving an anonymous class out of its variable would take its name away.
      ...(named.length > 0 && { reduce_vars: false, collapse_vars: false }),
    },
    mangle: { reserved: named },
    format: { comments: 'some', preserve_annotations: scope === 'module', wrap_func_args: false },
  });
  const result = await (plugin.renderChunk as unknown as RenderChunk)(code, undefined, { sourcemap });
  return typeof result === 'string' ? { code: result, map: null } : result;
}
