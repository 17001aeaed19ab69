import { minify_sync as minify, type ECMA } from 'terser';
import { CONSTRUCTOR_NAME, namingVariables } from './class-names';
import type { Minified, MinifyRequest } from './types';

export function minifyWithTerser({ code, scope, level, sourcemap, keepClassNames }: MinifyRequest): Minified {
  // The edition only permits Terser to bring in newer syntax, so ES5 is safe for any list of browsers.
  const ecma = ('year' in level ? Math.min(level.year, 2020) : 5) as ECMA;
  const named = keepClassNames ? namingVariables(code) : [];
  const result = minify(code, {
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
    sourceMap: sourcemap && { asObject: true },
  });
  return { code: result.code ?? '', map: (result.map as Minified['map'] | undefined) ?? null };
}
