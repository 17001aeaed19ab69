import { minify } from 'oxc-minify';
import type { Minified, MinifyRequest } from './types';

export async function minifyWithOxc({
  code,
  scope,
  level,
  sourcemap,
  keepClassNames,
}: MinifyRequest): Promise<Minified> {
  const year = 'year' in level ? level.year : 2015;
  // oxc cannot tell constructors from other functions, so it keeps all their names where there is one.
  const keepNames = {
    class: keepClassNames,
    function: keepClassNames && /\bfunction _?[A-Z]|\b[A-Z][\w$]* = function\b/.test(code),
  };
  const result = await minify(scope === 'commonjs' ? 'chunk.cjs' : 'chunk.js', code, {
    module: scope === 'module',
    sourcemap,
    compress: {
      target: year > 2024 ? 'esnext' : `es${year}`,
      keepNames,
      treeshake: { propertyReadSideEffects: 'always' },
    },
    mangle: { toplevel: scope !== 'script', keepNames },
    codegen: { removeWhitespace: true, legalComments: 'inline' },
  });
  const [error] = result.errors.filter(({ severity }) => String(severity) === 'Error');
  if (error) throw new Error(error.message);
  return { code: result.code.trimEnd(), map: result.map ?? null };
}
