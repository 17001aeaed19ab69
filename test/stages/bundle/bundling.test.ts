import { COMPILERS, everywhere, exec, project } from '../../support/project';

test.each(['terser', 'oxc'])('statements that are there to throw or iterate stay, under %s', async (minifier) => {
  const lib = project({
    'src/index.js': `
      function assertPattern(text) { new RegExp(text); }
      function assertZone(timeZone) { new Intl.DateTimeFormat('en', { timeZone }); }
      const drain = (items) => { [...items]; };
      const throws = (run) => { try { run(); return false; } catch { return true; } };
      const isIterable = (value) => { try { [...value]; return true; } catch { return false; } };
      const isObject = (value) => { try { 'a' in value; return true; } catch { return false; } };
      const isEncoded = (text) => { try { void decodeURIComponent(text); return true; } catch { return false; } };
      export function run(bad, one) {
        let ran = false;
        drain((function* () { ran = true; })());
        return [throws(() => assertPattern('(')), throws(() => assertZone(bad)), ran, isIterable(one), isObject(one), isEncoded(bad)];
      }`,
  });
  await lib.build('--minifier', minifier);
  expect(await lib.inEachBuild(`lib.run('%', 1)`)).toEqual(everywhere([true, true, true, false, false, false]));
});

test('required JSON is its data, and a logger called warning and a defined __DEV__ are left to the user', async () => {
  const lib = project({
    'src/index.js': `
      const said = [];
      function warning(text) { said.push(text); }
      warning('the disk is full');
      export const values = [require('./list.json'), require('./map.json'), said, __DEV__];`,
    'src/list.json': [1, 2],
    'src/map.json': { a: 1, 'b-c': 2 },
  });
  await lib.build('--define', '__DEV__=false');
  expect(await lib.inEachBuild('lib.values')).toEqual(
    everywhere([[1, 2], { a: 1, 'b-c': 2 }, ['the disk is full'], false]),
  );
});

test('what a bundle cannot run in the order of the sources gets a warning', async () => {
  const lib = project({
    'package.json': { dependencies: { dep: '1' } },
    'src/index.js': `import './setup'; import 'dep';\nexport const later = (name) => [require('./later'), require('./plain'), require('./locales/' + name)];`,
    'src/setup.js': `globalThis.ready = true;`,
    'src/later.js': `export const a = 1;`,
    'src/plain.js': `module.exports = 1;`,
  });
  expect((await lib.build('-f', 'cjs')).stderr.match(/^warning .*/gm)).toEqual([
    'warning src/index.js:2:33: requires src/later.js lazily, but a bundle runs an ES module as it loads.',
    'warning src/index.js:2:73: require() of a computed path is not bundled.',
  ]);
});

test("a consumer's bundler drops unused enums, but no call that changes what it uses", async () => {
  const lib = project({
    'tsconfig.json': { compilerOptions: { experimentalDecorators: true } },
    'src/index.ts': `
      export enum Unused { /** One. */ First, Second = 'UNUSED' }
      export enum Used { A = 4 }
      const items = [1, 2, 3];
      export const first = items.shift(), rest = items, tags: string[] = [];
      const tag = (name: string) => (_: unknown) => void tags.push(name);
      @tag('registered') class Element {}`,
    'consumer.mjs': `export { rest, tags, Used } from './dist/lib.esm.js';`,
  }).link('rollup');
  await lib.build('-f', 'esm');
  expect(lib.read('dist/lib.esm.js')).toContain('var Unused = /*#__PURE__*/');
  const [values, code] = await lib.node(`
    const { output } = await (await require('rollup').rollup({ input: 'consumer.mjs' })).write({ file: 'app.mjs' });
    return [await import('./app.mjs'), output[0].code];`);
  expect(values).toEqual({ rest: [2, 3], tags: ['registered'], Used: { 4: 'A', A: 4 } });
  expect(code).not.toContain('UNUSED');
});

test('import.meta and require.main work in the other format', async () => {
  const lib = project({
    'src/index.js': `
      import { basename } from 'node:path';
      import { fileURLToPath } from 'node:url';
      export function places() {
        const __filename = fileURLToPath(import.meta.url), __dirname = import.meta.dirname;
        return [__filename.startsWith(__dirname), basename(import.meta.resolve('./a.txt')), import.meta.resolve('fs')];
      }
      if (require.main === module) console.log('run as a program');`,
  });
  await lib.build('--target', 'node');
  expect(await lib.inEachBuild('lib.places()')).toEqual(everywhere([true, 'a.txt', 'node:fs']));
  const run = async (...args) => (await exec(process.execPath, args, { cwd: lib.root })).stdout;
  expect([await run('dist/lib.esm.js'), await run('-e', `import('./dist/lib.esm.js')`)]).toEqual([
    'run as a program\n',
    '',
  ]);
});

test.each(COMPILERS)("under nodenext a default import is Node's, and included globals count: %s", async (compiler) => {
  const lib = project({
    'package.json': { type: 'module', dependencies: { dep: '1' } },
    'tsconfig.json': { include: ['src', 'types'], compilerOptions: { module: 'nodenext', strict: true } },
    'types/globals.ts': `declare global { var extra: number | undefined; }\nexport {};`,
    'node_modules/dep/package.json': { name: 'dep' },
    'node_modules/dep/index.js': `exports.__esModule = true; exports.default = () => 7;`,
    'node_modules/dep/index.d.ts': `export default function seven(): number;`,
    'src/index.ts': `import dep from 'dep';\nexport const value = dep.default() + (globalThis.extra ?? 0);`,
  });
  await lib.build('--compiler', compiler);
  expect(
    await lib.node(`return [require('./dist/index.cjs').value, (await import('./dist/lib.esm.js')).value]`),
  ).toEqual([7, 7]);
});

test('a source in a legacy code page gets a warning', async () => {
  const lib = project({ 'src/index.ts': Buffer.from(`\nexport const text = 'café';`, 'latin1') });
  expect((await lib.build('-f', 'esm')).stderr).toContain('src/index.ts:2: is not UTF-8');
});

test('jobs that share a module graph give what each would have given alone', async () => {
  const lib = project({
    'package.json': {
      exports: Object.fromEntries(
        ['a', 'b'].map((name) => [`./${name}`, { import: `./dist/${name}.mjs`, require: `./dist/${name}.js` }]),
      ),
    },
    'src/a.ts': `export { state } from './state';\nexport const later = () => import('./later');`,
    'src/b.ts': `import { state } from './state';\nexport default () => ++state.count;`,
    'src/state.ts': `export const state = { count: 0 };`,
    'src/later.ts': `export class Later { #n = 1; n = this.#n; }`,
  });
  await lib.build('--no-types', '--bundler', 'rollup');
  const shared = lib.contents();
  lib.write({ 'tsx-pack.config.cjs': `module.exports = { rollup: (config) => config };` });
  await lib.build('--no-types', '--bundler', 'rollup');
  expect(shared).toEqual(lib.contents());
  const use = `require('lib/b').default(); return [require('lib/a').state, new (await require('lib/a').later()).Later().n]`;
  expect(await lib.node(use, { env: { NODE_ENV: 'production' } })).toEqual([{ count: 1 }, 1]);
});

test('a long barrel exports what its stars do', async () => {
  const parts = Array.from({ length: 45 }, (_, n) => [
    `p${n}`,
    `export let v${n} = ${n};\nexport function bump${n}() { v${n}++; }\nexport default 0;`,
  ]);
  parts.push(
    ['nested', `export * from './deep';`],
    ['pattern', `export const { a, b } = { a: 1, b: 2 };`],
    ['types', `export type T = 1;`],
    ['hidden', `export const own = 'theirs', kept = 3;`],
  );
  const lib = project({
    ...Object.fromEntries(parts.map(([name, text]) => [`src/${name}.ts`, text])),
    'src/deep.ts': `export const deep = 4;`,
    'src/index.ts': `${parts.map(([name]) => `export * from './${name}';`).join('\n')}\nexport const own = 'ours';`,
  });
  await lib.build();
  const use = `(lib.bump7(), [Object.keys(lib).length, lib.v7, lib.a, lib.b, lib.kept, lib.deep, lib.own, 'default' in lib])`;
  expect(await lib.inEachBuild(use)).toEqual(everywhere([95, 8, 1, 2, 3, 4, 'ours', false]));
});
