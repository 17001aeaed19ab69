import { exec, project } from '../../support/project';
import { IS, consumerOf, dual, typeErrors } from './consumer';

const SOURCES = {
  'src/index.ts': `export { small } from './small'; export { Large, large } from './parts/large'; export type { Size } from './size';`,
  'src/size.ts': `export type Size = 'small' | 'large';`,
  'src/small.ts': `import type { Size } from './size'; export const small = (): Size => 'small';`,
  'src/parts/large.ts': `
    const make = (text: string) => new Map([[text, text.length]]);
    export const large = make('LEFT_OUT');
    export class Large { private text = 'LEFT_OUT'; read() { return this.text; } }`,
  'src/parts/tiny.ts': `export { small as tiny } from '../small';`,
  'src/parts/tiny.test.ts': `export const broken: number = '';`,
  'src/cli.ts': `import { small } from './small'; console.log(small());`,
};

const inModule = (stem) => ({
  import: { types: `./dist/${stem}.d.ts`, default: `./dist/${stem}.js` },
  require: dual(stem).require,
});

/** `formats` is what it offers; `subpath` is a second way in. */
const SHAPES = {
  'esm-only': {
    formats: ['esm'],
    pkg: { type: 'module', exports: { types: './dist/index.d.ts', default: './dist/index.js' } },
  },
  'esm-by-extension': { formats: ['esm'], pkg: { exports: './dist/index.mjs' } },
  'cjs-only': { formats: ['cjs'], pkg: { type: 'commonjs', main: './dist/index.js', exports: './dist/index.js' } },
  'no-exports': { pkg: { main: 'dist/index.js', module: 'dist/no-exports.mjs', types: 'dist/index.d.ts' } },
  'cjs-in-module': { formats: ['cjs'], pkg: { type: 'module', exports: dual('index').require } },
  'dual-in-commonjs': {
    pkg: { main: './dist/index.js', exports: { import: './dist/index.mjs', require: './dist/index.js' } },
  },
  'dual-in-module': { pkg: { type: 'module', exports: inModule('index') } },
  subpaths: {
    subpath: 'tiny',
    pkg: { exports: { '.': dual('index'), './tiny': dual('parts/tiny'), './package.json': './package.json' } },
  },
  patterns: {
    subpath: 'parts/tiny',
    pkg: { type: 'module', exports: { '.': inModule('index'), './parts/*': inModule('parts/*') } },
  },
  binary: { pkg: { type: 'module', bin: { binary: './dist/cli.js' }, exports: inModule('index') } },
};

const shapes = Object.entries(SHAPES).map(([name, shape]) => ({ name, formats: ['esm', 'cjs'], ...shape }));
const offering = (format) => shapes.filter(({ formats }) => formats.includes(format));
const importsOf = ({ name, subpath }) => [[name, 'small'], ...(subpath ? [[`${name}/${subpath}`, 'tiny']] : [])];

let consumer;
beforeAll(async () => {
  const libraries = shapes.map(({ name, pkg }) =>
    project({ ...SOURCES, 'package.json': { name, license: 'MIT', files: ['dist'], ...pkg } }),
  );
  for (const library of libraries) await library.build();
  consumer = consumerOf(libraries, {});
  consumer.link('publint', '@arethetypeswrong/core', 'vite', 'webpack');
});

test('publint, in strict mode, finds no fault in any shape', async () => {
  const found = await consumer.node(`
    const { publint } = await import('publint');
    const found = {};
    for (const name of ${JSON.stringify(Object.keys(SHAPES))}) {
      found[name] = (await publint({ pkgDir: 'node_modules/' + name, strict: true, level: 'warning', pack: false })).messages;
    }
    return found;`);
  expect(found).toEqual(Object.fromEntries(shapes.map(({ name }) => [name, []])));
});

test('attw finds the types right in every shape', async () => {
  const packages = shapes.map(({ name, subpath }) => ({
    name,
    entrypoints: ['.', ...(subpath ? [`./${subpath}`] : [])],
    files: Object.fromEntries(
      Object.entries(consumer.contents(`node_modules/${name}`)).map(([file, text]) => [
        `/node_modules/${name}/${file}`,
        text,
      ]),
    ),
  }));
  consumer.write({ 'packages.json': packages });
  const found = await consumer.node(`
    const { Package, checkPackage } = await import('@arethetypeswrong/core');
    const found = {};
    for (const { name, files, entrypoints } of require('./packages.json')) {
      const { types, problems } = await checkPackage(new Package(files, name, '1.0.0'), { entrypoints });
      // TypeScript's old resolution reads no \`exports\`, so what it finds is up to the author of package.json.
      const relevant = problems.filter((one) => one.kind !== 'NoResolution' || one.resolutionKind !== 'node10');
      found[name] = [types.kind, ...relevant.map((one) => one.kind)];
    }
    return found;`);
  // That an ES module has no CommonJS twin is the point of those shapes.
  const expected = ({ formats }) => ['included', ...(formats.includes('cjs') ? [] : ['CJSResolvesToESM'])];
  expect(found).toEqual(Object.fromEntries(shapes.map((shape) => [shape.name, expected(shape)])));
});

test.each(['development', 'production'])('Node can require and import each shape in %s', async (NODE_ENV) => {
  const required = offering('cjs')
    .flatMap(importsOf)
    .map(([from, name]) => `require('${from}').${name}()`);
  const imported = shapes.flatMap(importsOf).map(([from, name]) => `(await import('${from}')).${name}()`);
  const calls = [...required, ...imported];
  // Without the flag, requiring an ES module by mistake would work.
  const results = await consumer.node(`return [${calls}];`, {
    env: { NODE_ENV },
    flags: ['--no-experimental-require-module'],
  });
  expect(results).toEqual(calls.map(() => 'small'));
});

test('the binary runs', async () => {
  const file = consumer.path('node_modules/binary/dist/cli.js');
  const { stdout } = await (process.platform === 'win32' ? exec(process.execPath, [file]) : exec(file, []));
  expect(stdout).toBe('small\n');
});

test.each([
  ['node16', 'native'],
  ['node16', 'classic'],
  ['bundler', 'native'],
])('tsc resolves each shape under %s (%s)', async (resolution, compiler) => {
  const use = (some) =>
    IS +
    some
      .flatMap(importsOf)
      .map(
        ([from, name], index) =>
          `import { ${name} as f${index} } from '${from}'; is<ReturnType<typeof f${index}>, 'small' | 'large'>(true);`,
      )
      .join('\n');
  consumer.write({ 'use.mts': use(shapes), 'use.cts': use(offering('cjs')) });
  expect(await typeErrors(consumer, ['use.mts', 'use.cts'], { resolution, compiler })).toBe('');
});

const BUNDLERS = {
  vite: `
    const { build } = await import('vite');
    const rollupOptions = { input: entries, output: { entryFileNames: '[name].mjs', chunkFileNames: '[name].mjs' } };
    await build({ logLevel: 'silent', configFile: false, build: { outDir: 'vite', modulePreload: false, rollupOptions } });`,
  webpack: `
    const config = { mode: 'production', entry: entries, output: { path: require('path').resolve('webpack'), filename: '[name].mjs' } };
    const stats = await new Promise((done, fail) => require('webpack')(config, (error, stats) => (error ? fail(error) : done(stats))));
    if (stats.hasErrors() || stats.hasWarnings()) throw new Error(stats.toString());`,
};

test.each(Object.keys(BUNDLERS))(
  '%s bundles each shape, and of an ES module only what is imported',
  async (bundler) => {
    const groups = { esm: offering('esm'), cjs: shapes.filter(({ formats }) => !formats.includes('esm')) };
    for (const [group, some] of Object.entries(groups)) {
      const lines = some
        .flatMap(importsOf)
        .map(([from, name], index) => `import { ${name} as f${index} } from '${from}'; console.log(f${index}());`);
      consumer.write({ [`${group}.mjs`]: lines.join('\n') });
    }
    await consumer.node(`const entries = { esm: './esm.mjs', cjs: './cjs.mjs' }; ${BUNDLERS[bundler]}`);
    for (const [group, some] of Object.entries(groups)) {
      const { output } = await exec(process.execPath, [consumer.path(`${bundler}/${group}.mjs`)]);
      expect(output).toBe('small\n'.repeat(some.flatMap(importsOf).length));
    }
    expect(consumer.read(`${bundler}/cjs.mjs`)).toContain('LEFT_OUT');
    expect(consumer.read(`${bundler}/esm.mjs`)).not.toContain('LEFT_OUT');
  },
);
