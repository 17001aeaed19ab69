import { rollup } from 'rollup';
import { minify } from 'terser';

/** For the body of `lib.node`: `caught(run)` describes what a function throws. */
export const CAUGHT = `const caught = (run) => { try { run(); } catch (error) { return { ...error, name: error.name, message: error.message, stack: error.stack, kind: error.constructor.name }; } };`;

/** What is left of an ES module in a consumer's minified production bundle. */
export async function consumed(lib, file = 'dist/lib.esm.js') {
  const bundle = await rollup({
    input: lib.path(file),
    external: (id) => !/^[./]|^\w:/.test(id),
    onLog() {},
    // The name may also stand in a string, between quotes of either kind.
    plugins: [{ name: 'env', transform: (code) => code.replaceAll('process.env.NODE_ENV', '`production`') }],
  });
  const { output } = await bundle.generate({ format: 'es' });
  return (await minify(output[0].code, { module: true })).code;
}
