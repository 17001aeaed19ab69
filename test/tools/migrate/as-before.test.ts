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
