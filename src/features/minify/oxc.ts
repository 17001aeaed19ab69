import { minify } from 'rolldown/utils';
import type { Survey } from './survey';
import type { Minified, MinifyRequest } from './types';

export async function minifyWithOxc(
  { code, scope, level, sourcemap, keepClassNames, keepFunctionNames }: MinifyRequest,
  { constructors, isFragile }: Survey,
): Promise<Minified> {
  const year = 'year' in level ? level.year : 2015;
  // oxc cannot tell constructors from other functions, so their names are reserved one by one.
  const reserved = keepClassNames ? constructors : [];
  const file = scope === 'commonjs' ? 'chunk.cjs' : 'chunk.js';
  const result = await minify(file, code, {
    module: scope === 'module',
    sourcemap,
    compress: !isFragile && {
      target: year > 2024 ? 'esnext' : `es${year}`,
      keepNames: { class: keepClassNames, function: keepFunctionNames || reserved.length > 0 },
      treeshake: { propertyReadSideEffects: 'always' },
    },
    mangle: {
      toplevel: scope !== 'script',
      keepNames: { class: keepClassNames, function: keepFunctionNames },
      reserved,
    },
    codegen: { removeWhitespace: true, legalComments: 'inline' },
  });
  const [error] = result.errors.filter(({ severity }) => String(severity) === 'Error');
  if (error) throw new Error(error.message);
  return { code: result.code.trimEnd(), map: result.map ? { ...result.map, sources: [file] } : null };
}
