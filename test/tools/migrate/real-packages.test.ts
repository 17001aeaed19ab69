// What published packages were found to need, each in a small form.
import vm from 'node:vm';
import ts from 'typescript';
import { compareWithRelease } from '../../../dist/tools/compare';
import { project } from '../../support/project';
import { INDEX, flagsOf, migrate, old, planned } from './support';

const run = (lib, script) => lib.build(...script.split(' ').slice(2));

test('declarations stay as the compiler wrote them, and hand-written ones find theirs', async () => {
  const { lib, pkg, config } = await migrate({
    'src/index.ts': `import { twice } from './inner/twice';\nexport default (value: number) => twice(value);`,
    'src/inner/twice.ts': 'export type Factor = 2;\nexport const twice = (value: number) => value * 2;',
    'src/shapes.ts': 'export interface Shape { sides: number }',
    'src/index.test.ts': 'export {};',
    'shapes.d.ts': `export * from './dist/shapes';`,
    'consumer.ts': `import double from './dist';
      import type { Factor } from './dist/inner/twice';
      import type { Shape } from './shapes';
      export const all: [number, Factor, Shape] = [double(1), 2, { sides: 3 }];`,
    'package.json': old('microbundle', 'microbundle -f cjs', {
      source: 'src/index.ts',
      main: 'dist/index.js',
      types: 'dist/index.d.ts',
      exports: { '.': './dist/index.js', './shapes': { types: './shapes.d.ts' } },
    }),
  });
  expect(config).toMatchObject({ exportEquals: true, plainTypes: true });
  await run(lib, pkg.scripts.build);
  expect(lib.list().filter((file) => file.endsWith('.d.ts'))).toEqual([
    'index.d.ts',
    'inner/twice.d.ts',
    'shapes.d.ts',
  ]);
  expect(await lib.node(`return require('./dist/index.js')(2)`)).toBe(4);
  const options = { strict: true, esModuleInterop: false, types: [], lib: ['lib.es5.d.ts'], skipDefaultLibCheck: true };
  const errors = ts.getPreEmitDiagnostics(ts.createProgram([lib.path('consumer.ts')], options));
  expect(errors.map(({ messageText }) => messageText)).toEqual([]);
});

test.each([
  [{}, true],
  [{ exports: { '.': './dist/index.js', './*': './*' } }, true],
  [{ exports: './dist/index.js' }, undefined],
])('inner declarations are kept where consumers can import them (%j)', async (fields, expected) => {
  const { config } = await migrate({
    'src/index.ts': `import type { A } from './a';\nexport const a: number = 1 as A;`,
    'src/a.ts': 'export type A = 1;',
    'package.json': old('tsdx', 'tsdx build', fields),
  });
  expect(config.plainTypes).toBe(expected);
});

test('a polyfill that "unpkg" names is built from its own source, and runs beside an AMD loader', async () => {
  const { lib, pkg } = await migrate({
    'src/index.js': 'export default 1;',
    'polyfill/source.js': `import one from '../src';\nself.one = one;`,
    'package.json': old(
      'microbundle',
      'microbundle -f cjs && microbundle polyfill/source.js -o polyfill/index.js -f cjs',
      {
        main: 'dist/lib.js',
        unpkg: 'polyfill/index.js',
      },
    ),
  });
  const [first, second] = pkg.scripts.build.split(' && ');
  expect(await planned(lib, flagsOf(first))).toEqual(['dist/lib.js']);
  await run(lib, second);
  const page = { self: {}, define: Object.assign(() => {}, { amd: {} }) };
  vm.runInNewContext(lib.read('polyfill/index.js'), page);
  expect(page.self).toEqual({ one: 1 });
});

test('an entry that an earlier step makes keeps its own files', async () => {
  const build = 'microbundle -f umd && microbundle -f umd -i src/native/index.ts -o dist/index.native.js';
  const { lib, pkg, notes } = await migrate({
    ...INDEX,
    'package.json': old('microbundle', build, { main: 'dist/index.umd.js', peerDependencies: { 'react-native': '*' } }),
  });
  expect(notes).toContain('builds src/native/index.ts, which is not there now');
  expect(JSON.stringify(pkg['tsx-pack'])).toContain('"react-native":"reactNative"');
  lib.write({ 'src/native/index.ts': 'export const b = 2;' });
  const files = await Promise.all(pkg.scripts.build.split(' && ').map((one) => planned(lib, flagsOf(one))));
  expect(files).toEqual([['dist/index.umd.js'], ['dist/index.native.umd.js']]);
});

test('microbundle before 0.12 wrote no modern file', async () => {
  const fields = { main: 'dist/lib.js', devDependencies: { microbundle: '^0.11.0' } };
  const { lib } = await migrate({ ...INDEX, 'package.json': old('microbundle', 'microbundle', fields) });
  expect(await planned(lib)).toEqual(['dist/lib.esm.js', 'dist/lib.js', 'dist/lib.umd.js']);
});

test("loose ES5 stays compact and right, under the project's own preset-env too", async () => {
  const lib = project({
    'src/index.js': `import common from './common.cjs';
      class Base { static kind = 'base'; }
      class Child extends Base {}
      const [first] = new Set(['set']);
      export const pairs = (object) => Object.entries(object).map(([key, value]) => key + value);
      export const seen = [Child.kind, new Child() instanceof Base, Object.keys(Child.prototype), first, typeof first, common];`,
    'src/common.cjs': `module.exports = [...new Set('ab')];`,
    'package.json': { babel: { presets: ['@babel/preset-env'] }, 'tsx-pack': { legacy: 'loose', format: 'esm' } },
  });
  await lib.build();
  expect(lib.read('dist/lib.esm.js')).not.toMatch(/Super expression|classCallCheck|_typeof|slicedToArray\w*\(_ref/);
  expect(
    await lib.node(`const { seen, pairs } = await import('./dist/lib.esm.js'); return [seen, pairs({ a: 1 })];`),
  ).toEqual([['base', true, [], 'set', 'string', ['a', 'b']], ['a1']]);
});

test('a declared value that was never there is no sure break, and one that was there is', async () => {
  const code = 'exports.__esModule = true; exports.default = function () {}; exports.real = 1;';
  const earlier = project({
    'index.js': code,
    'index.d.ts':
      'declare function is(): void; declare namespace is { var never: 1; var real: 1; type T = 1 } export = is;',
  });
  const { root } = project({ 'index.js': code, 'index.d.ts': 'export default function is(): void;' });
  const { differences } = await compareWithRelease({ root, pkg: { name: 'lib', version: '1.0.0' } }, earlier.root);
  const subjects = (sure) => differences.filter(({ breaks }) => breaks === sure).map(({ subject }) => subject);
  expect(subjects(true).sort()).toEqual(['T', 'real']);
  expect(subjects(false)).toContain('never');
});
