import vm from 'node:vm';
import { parse } from 'acorn';
import { inBrowser } from '../../support/browser';
import { project } from '../../support/project';

const PACKAGES = {
  'node_modules/dep/package.json': { name: 'dep', main: 'index.js' },
  'node_modules/dep/index.js': `exports.mode = process.env.NODE_ENV;`,
  'node_modules/peer/package.json': { name: 'peer', main: 'index.js' },
  'node_modules/peer/index.js': `exports.from = 'package';`,
};

/** Just enough of the two loaders to run a file whose dependencies are globals. */
const LOADERS = `
  window.peer = { from: 'page' };
  window.Lib = { earlier: true };
  window.loaded = {};
  window.System = { register(names, declare) {
    const exports = (loaded.system = {});
    const { setters, execute } = declare((name, value) => typeof name === 'string' ? (exports[name] = value) : Object.assign(exports, name), {});
    names.forEach((name, at) => setters[at](window[name]));
    execute();
  } };
  window.define = (id, names, factory) => {
    const exports = (loaded[id] = {});
    factory(...names.map((name) => (name === 'exports' ? exports : window[name])));
  };`;

test('AMD, IIFE, System and esm-browser builds run in Chromium', async () => {
  const scripts = ['amd.production.min', 'iife.development', 'system.production.min'];
  const lib = project({
    ...PACKAGES,
    'src/index.js': `import { mode } from 'dep';\nimport { from } from 'peer';\nexport const about = () => mode + ' ' + from;`,
    'package.json': {
      amdName: 'Lib',
      dependencies: { dep: '*' },
      peerDependencies: { peer: '*' },
      'tsx-pack': { bundleDependencies: { amd: true, iife: true, system: true } },
    },
    'index.html': `<script>${LOADERS}</script>${scripts.map((name) => `<script src="dist/lib.${name}.js"></script>`).join('')}`,
  });
  await lib.build('-f', 'amd,iife,system,esm-browser', '--amdId', 'my/lib', '--extend', '--globals', 'peer=peer');
  const seen = await inBrowser(lib.root, async (page, origin) => {
    await page.goto(origin);
    return page.evaluate(`Promise.all(['development', 'production.min'].map((env) => import('/dist/lib.esm-browser.' + env + '.js')))
      .then((modules) => [Lib.earlier, ...[loaded['my/lib'], Lib, loaded.system, ...modules].map((one) => one.about())])`);
  });
  expect(seen).toEqual([
    true,
    'production page',
    'development page',
    'production page',
    'development package',
    'production package',
  ]);
});

test('per-output options reach the files that they name', async () => {
  const names = ['plain', 'sloppy', 'inline', 'hidden', 'skipped'];
  const on = (name, value) => ({ [`dist/${name}.js`]: value });
  const lib = project({
    'node_modules/marked/index.js': `exports.__esModule = true; exports.default = 'default';`,
    'src/index.js': `
      import marked from 'marked';
      export const dependency = typeof marked;
      export const isStrict = (function () { return !this; })();
      export function twice(someLongName) { return someLongName * 2; }`,
    'package.json': {
      dependencies: { marked: '*' },
      exports: Object.fromEntries(
        names.map((name) => [`./${name}`, { source: './src/index.js', default: `./dist/${name}.js` }]),
      ),
      'tsx-pack': {
        splitEnv: false,
        skip: './skipped',
        strict: on('sloppy', false),
        interop: on('sloppy', false),
        esModule: on('sloppy', true),
        sourcemap: { ...on('inline', 'inline'), ...on('hidden', 'hidden'), ...on('sloppy', false) },
        min: on('plain', true),
        minify: on('hidden', true),
        banner: { default: 'globalThis.order = ["banner"];', ...on('plain', '/* $& */') },
        footer: on('hidden', 'order.push(exports.twice(2));'),
      },
    },
  });
  await lib.build();
  expect(lib.list()).toEqual([
    'hidden.js',
    'hidden.js.map',
    'inline.js',
    'plain.js',
    'plain.js.map',
    'plain.min.js',
    'plain.min.js.map',
    'sloppy.js',
  ]);
  const traits = await lib.node(`
    const traits = (lib) => [lib.isStrict, lib.dependency, Boolean(lib.__esModule), lib.twice.toString().includes('someLongName')];
    return [...['plain', 'plain.min', 'sloppy'].map((name) => traits(require('./dist/' + name))), traits(require('lib/hidden'))[3], order];`);
  expect(traits).toEqual([
    [true, 'string', false, true],
    [true, 'string', false, false],
    [false, 'object', true, true],
    false,
    ['banner', 4],
  ]);
  const maps = ['plain', 'inline', 'hidden', 'sloppy'].map(
    (name) => /sourceMappingURL=(\w+)/.exec(lib.read(`dist/${name}.js`))?.[1],
  );
  expect(maps).toEqual(['plain', 'data', undefined, undefined]);
  expect(lib.read('dist/plain.min.js')).toMatch(/^\/\* \$& \*\//);
});

describe('syntax levels', () => {
  const SOURCE = `
    export class Box { value = 2; static { (Box as any).ready = true; } }
    export async function sum(given?: { items?: number[] }) {
      let total: number | undefined;
      total ??= 0;
      const { items = [] } = { ...given };
      for (const item of [...new Set(items)]) total += (await item) ** new Box().value;
      try { return given?.items && total; } catch { return 0; }
    }`;

  /** The oldest edition that parses the file. */
  function editionOf(code) {
    return [5, 2015, 2016, 2017, 2018, 2019, 2020, 2021, 2022].find((ecmaVersion) => {
      try {
        return parse(code, { ecmaVersion, sourceType: /^export /m.test(code) ? 'module' : 'script' });
      } catch {
        return false;
      }
    });
  }
  const SUM = 'sum({ items: [1, 2, 2] })';

  test('one build has modern and legacy browser files, and a command for the oldest Node', async () => {
    const lib = project({
      'src/index.ts': SOURCE,
      'tsconfig.json': { compilerOptions: { target: 'es2022' } },
      'package.json': {
        engines: { node: '>=12' },
        module: 'dist/lib.mjs',
        esmodule: 'dist/lib.modern.mjs',
        unpkg: 'dist/lib.umd.js',
        exports: { node: './dist/node.mjs' },
        'tsx-pack': { legacy: { browser: true, modern: true }, types: false },
      },
    });
    await lib.build();
    const files = ['lib.mjs', 'node.mjs', 'lib.modern.mjs', 'lib.umd.js'];
    expect(files.map((file) => editionOf(lib.read(`dist/${file}`)))).toEqual([2022, 2019, 2017, 5]);
    const modules = files.slice(0, 3).map((file) => `(await import('./dist/${file}')).${SUM}`);
    expect(await lib.node(`return Promise.all([${modules}]);`)).toEqual([5, 5, 5]);
    expect(await vm.runInNewContext(`${lib.read('dist/lib.umd.js')}\nlib.${SUM}`)).toBe(5);
  });

  test('browserslist wins over the tsconfig, and never asks more than engines.node has', async () => {
    const lib = project({
      'src/index.ts': SOURCE,
      'tsconfig.json': { compilerOptions: { target: 'es2022' } },
      'package.json': {
        browserslist: ['chrome 80'],
        engines: { node: '>=12' },
        exports: { node: './dist/node.mjs', default: './dist/index.mjs' },
      },
    });
    await lib.build('--no-types');
    const [node, browser] = ['node', 'index'].map((name) => editionOf(lib.read(`dist/${name}.mjs`)));
    expect(node).toBeLessThanOrEqual(2019);
    expect(browser).toBeGreaterThanOrEqual(2018);
    expect(browser).toBeLessThanOrEqual(2020);
    expect(
      await lib.node(`return [await (await import('lib')).${SUM}, await (await import('./dist/index.mjs')).${SUM}];`),
    ).toEqual([5, 5]);
  });
});
