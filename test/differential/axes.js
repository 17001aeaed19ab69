const value = (weight, effect = {}) => ({ weight, ...effect });
const option = (weight, options) => value(weight, { options });
const tsconfig = (weight, compilerOptions, more) => value(weight, { compilerOptions, ...more });
const target = (weight, year, more) => tsconfig(weight, { target: `es${year}` }, { year, ...more });
const page = (weight, consumers) => value(weight, { consumers, isForPages: true });

const MODULE = { pkg: { type: 'module' } };
const BUNDLER = { module: 'esnext', moduleResolution: 'bundler', esModuleInterop: true };
const AS_ESM = ['import', 'esbuild', 'webpack'];
const AS_CJS = ['require', 'import-commonjs'];

/**
 * All that varies between builds. A value has a weight, and adds `options` for tsx-pack, `compilerOptions` or `pkg`
 * fields. The first value of an axis is the plainest: shrinking goes back to it.
 */
const AXES = {
  format: {
    esm: value(30, { consumers: AS_ESM, canAwait: true }),
    cjs: value(28, { consumers: AS_CJS }),
    dual: value(14, { consumers: [...AS_ESM, ...AS_CJS] }),
    modern: value(4, { consumers: AS_ESM }),
    'esm-browser': { ...page(3, ['import']), canAwait: true },
    umd: page(8, ['require', 'script', 'amd']),
    iife: page(3, ['script']),
    amd: page(3, ['amd']),
    system: page(3, ['system']),
  },
  environment: { development: value(1), production: value(1) },
  target: { browser: option(1, { target: 'browser' }), node: option(1, { target: 'node' }) },
  syntax: {
    es2022: target(7, 2022),
    es2020: target(3, 2020),
    es2017: target(2, 2017),
    es2015: target(2, 2015),
    es5: target(2, 2022, { year: 5, options: { legacy: true } }),
    browserslist: target(1, 2022, { year: 2015, pkg: { browserslist: ['chrome 60', 'safari 11'] } }),
  },
  compiler: { native: option(4, { compiler: 'native' }), classic: option(1, { compiler: 'classic' }) },
  minifier: { none: value(12), oxc: option(5, { minifier: 'oxc' }), terser: option(3, { minifier: 'terser' }) },
  // Only `--set bundler=rolldown` chooses it, so that both bundlers meet the same programs.
  bundler: { rollup: value(1), rolldown: option(0, { bundler: 'rolldown' }) },
  preserveModules: { off: value(4), on: option(1, { preserveModules: true }) },
  // Source maps cost time, and seldom bear on the code.
  sourcemap: { off: option(5, { sourcemap: false }), on: value(1) },
  packages: { external: value(4), inlined: option(1, { external: 'none' }) },
  sources: {
    nodenext: tsconfig(4, { module: 'nodenext' }, MODULE),
    bundler: tsconfig(3, BUNDLER, MODULE),
    typeless: tsconfig(2, BUNDLER),
    commonjs: tsconfig(2, { module: 'commonjs', esModuleInterop: true }),
  },
  decorators: {
    standard: value(1),
    experimental: tsconfig(1, { experimentalDecorators: true, emitDecoratorMetadata: true }),
  },
  fields: {
    implied: value(3),
    defined: tsconfig(1, { useDefineForClassFields: true }),
    assigned: tsconfig(1, { useDefineForClassFields: false }),
  },
  // With `false`, a consumer's bundler is free to drop the effects that the programs are made of.
  sideEffects: {
    unset: value(8),
    true: value(1, { pkg: { sideEffects: true } }),
    false: value(1, { pkg: { sideEffects: false } }),
  },
};

/** One value's name for each axis. `fixed` holds those that are not left to chance. */
function sampleSetting(random, fixed = {}) {
  const weights = (values) => Object.fromEntries(Object.entries(values).map(([name, { weight }]) => [name, weight]));
  const choose = (values) => {
    const [first, second] = Object.keys(values).filter((name) => values[name].weight > 0);
    return second ? random.weighted(weights(values)) : first;
  };
  const sampled = Object.entries(AXES).map(([axis, values]) => [axis, choose(values)]);
  return { ...Object.fromEntries(sampled), ...fixed };
}

/** What the values of a setting add up to, under `options`, `compilerOptions` or `pkg`. */
function merged(setting, key) {
  return Object.assign({}, ...Object.entries(setting).map(([axis, name]) => AXES[axis][name][key]));
}

const plainest = (axis) => Object.keys(AXES[axis])[0];

module.exports = { AXES, merged, plainest, sampleSetting };
