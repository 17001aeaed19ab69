import { runInNewContext } from 'node:vm';
import { INDEX, migrate, old } from './support';

test.each([
  ['tsdx', 'tsdx build', { browserslist: ['chrome 60'] }],
  ['dts-cli', 'dts build --target node', {}],
  ['microbundle', 'microbundle', { browserslist: ['chrome 60'] }],
])('%s stays loose at a level above ES5', async (tool, command, fields) => {
  const { config } = await migrate({ ...INDEX, 'package.json': old(tool, command, fields) });
  expect([config.loose, config.legacy]).toEqual([true, undefined]);
});

test.each([
  ['^0.12.4', 'loose'],
  ['^0.15.1', 'compat'],
])('an inner package gets the interop of the microbundle %s around it', async (microbundle, interop) => {
  const { lib } = await migrate({
    'inner/index.js': `export { default } from 'peer';`,
    'inner/package.json': { name: 'inner', main: 'dist/inner.js', peerDependencies: { peer: '*' } },
    'package.json': old('microbundle', 'cd inner && microbundle', { devDependencies: { microbundle } }),
  });
  expect(JSON.parse(lib.read('inner/package.json'))['tsx-pack'].interop).toBe(interop);
});

test('functions keep their names, and a step that adds extensions to declarations adds them once', async () => {
  const { lib } = await migrate({
    'src/index.ts': `export { one } from './one';\nexport { two } from './two.js';`,
    'src/one.ts': `function describeShape() {}\nexport const one = [describeShape];`,
    'src/two.ts': 'export const two = 2;',
    'fix.cjs': `const fs = require('fs'), file = 'dist/index.d.ts';
      fs.writeFileSync(file, fs.readFileSync(file, 'utf8').replace(/from '(\\.\\/\\w+)(\\.js)?'/, "from '$1$2.js'"));`,
    'package.json': old('microbundle', 'microbundle -f cjs && node fix.cjs', {
      main: 'dist/index.js',
      types: 'dist/index.d.ts',
      minify: { mangle: { keep_fnames: true } },
    }),
  });
  await lib.build('-f', 'cjs');
  expect(await lib.node(`require('./fix.cjs'); return require('./').one[0].name`)).toBe('describeShape');
  expect(lib.read('dist/index.d.ts').match(/'.*'/g)).toEqual([`'./one.js'`, `'./two.js'`]);
});

test.each([
  [{ mangle: false }, ['FooError', 'parse']],
  [{ mangle: { toplevel: false } }, ['FooError', 'parse']],
  [{ mangle: { reserved: ['FooError', 'parse'] } }, ['FooError', 'parse']],
  [{ mangle: { reserved: ['FooError'] } }, ['FooError', expect.not.stringMatching('parse')]],
])('the names that %j kept from Terser stay', async (minify, names) => {
  const { lib, notes } = await migrate({
    'src/index.js': 'export class FooError extends Error {}\nexport function parse() { return parse; }',
    'package.json': old('microbundle', 'microbundle -f cjs', { main: 'dist/index.js', minify }),
  });
  await lib.build('-f', 'cjs');
  expect(await lib.node(`const { FooError, parse } = require('./'); return [FooError.name, parse.name]`)).toEqual(
    names,
  );
  expect(notes).toContain('other variables are now shortened');
});

test("the script of a subpath keeps the package's global", async () => {
  const { lib, pkg } = await migrate({
    'src/index.js': 'export const a = 1;',
    'src/jsx.js': 'export const b = 2;',
    'package.json': old('microbundle', '', {
      name: 'my-lib',
      exports: { '.': './dist/my-lib.umd.js', './jsx': './dist/jsx/index.umd.js' },
      scripts: { main: 'microbundle -f umd', jsx: 'microbundle src/jsx.js -o dist/jsx/index.js -f umd' },
    }),
  });
  await lib.build(...pkg.scripts.jsx.split(' ').slice(2));
  const page = {};
  runInNewContext(lib.read('dist/jsx/index.umd.js'), page);
  expect(page).toEqual({ myLib: { b: 2 } });
  expect(pkg.scripts.main + JSON.stringify(pkg['tsx-pack'].extend)).not.toMatch(/extend|true/);
});

test.each([
  [String.raw`sed -i -E "s#(from '\./[^']*)'#\1.js'#" dist/*.d.ts`, '', false],
  [`find dist -name '*.ts' | xargs perl -pi fix.pl`, '', false],
  ['node fix.cjs', `for (const file of files) if (file.endsWith('.ts')) write(file, read(file).replace(a, b));`, false],
  ['node fix.cjs', `for (const file of files) write(file, read(file).replace(/from '(.+)'/g, "from '$1.js'"));`, false],
  ['node fix.cjs', `write('src/version.ts', read('src/version.ts').replace(/\\d+/, next));`, undefined],
  ['cp dist/index.d.ts dist/index.d.mts', '', undefined],
])('after the build, %s %s gives typeExtensions: %s', async (postbuild, program, expected) => {
  const { config, notes } = await migrate({
    ...INDEX,
    'fix.cjs': program,
    'package.json': old('microbundle', '', { types: 'dist/index.d.ts', scripts: { build: 'microbundle', postbuild } }),
  });
  expect([config.typeExtensions, notes.includes('typeExtensions')]).toEqual([expected, expected === false]);
});

test.each([
  ['^0.11.0', { '.babelrc': { plugins: ['mine'] } }, false, ''],
  ['^0.11.0', { 'babel.config.js': '' }, undefined, ''],
  ['^0.11.0', { 'babel.config.js': '', '.babelrc': {} }, undefined, 'ignored this Babel'],
  ['^0.11.0', {}, undefined, ''],
  ['^0.15.1', { '.babelrc': { presets: [['env']], env: { test: { plugins: ['mine'] } } } }, false, ''],
  ['^0.15.1', { '.babelrc': { presets: ['env'], plugins: ['mine'] } }, undefined, 'ignored its presets'],
  ['^0.15.1', { '.babelrc': { presets: ['@babel/env', 'mine'] } }, undefined, ''],
])('microbundle %s with %j gives babelConfig: %s', async (microbundle, files, expected, said) => {
  const { config, notes } = await migrate({
    ...INDEX,
    ...files,
    'package.json': old('microbundle', 'microbundle', { devDependencies: { microbundle } }),
  });
  expect([config.babelConfig, /ignored (this Babel|its presets)|$/.exec(notes)[0]]).toEqual([expected, said]);
});
