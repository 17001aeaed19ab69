import { project } from '../../support/project';

test('in a script, a required package is all of its exports, and one that loads too soon is warned of', async () => {
  const lib = project({
    'package.json': { unpkg: 'dist/lib.umd.js', dependencies: { compiled: '*', plain: '*', lazy: '*' } },
    'node_modules/compiled/index.js': `exports.__esModule = true; exports.default = 'main'; exports.named = 1;`,
    'node_modules/plain/index.js': `module.exports = () => 'called';`,
    'node_modules/lazy/index.js': `exports.n = 2;`,
    'src/index.js': `export { found } from './old.cjs';`,
    'src/old.cjs': [
      `const compiled = require('compiled');`,
      `globalThis.setting = 1;`,
      `const plain = require('plain');`,
      `exports.found = () => [compiled.named, compiled.default, plain(), require('lazy').n];`,
    ].join('\n'),
  });
  const { output } = await lib.build('--format', 'umd', '--no-minify');
  expect(await lib.node(`return require('./dist/lib.umd.js').found();`)).toEqual([1, 'main', 'called', 2]);
  expect(output.match(/src\/old.cjs.*/g)).toEqual([
    'src/old.cjs:3:15: requires plain after other code has run, but the umd build loads it first.',
    'src/old.cjs:4:67: requires lazy lazily, but the umd build loads it first.',
  ]);
});

test('a warning about the order of a CommonJS module names the line that imports it', async () => {
  const lib = project({
    'package.json': { unpkg: 'dist/lib.umd.js', dependencies: { reader: '*' } },
    'node_modules/reader/index.js': `exports.seen = globalThis.setting;`,
    'src/index.js': `// The setup comes first.\nimport './setup.cjs';\nexport { seen } from 'reader';`,
    'src/setup.cjs': `globalThis.setting = exports.setting = 1;`,
  });
  const { output } = await lib.build('--format', 'umd', '--no-minify');
  expect(output).toMatch(/src\/index.js:2:\d+: src\/setup.cjs runs before reader in the sources/);
});

test('a default import that tsc would compile to CommonJS is warned of, though only an ES module is built', async () => {
  const lib = project({
    'package.json': { exports: './dist/index.mjs', dependencies: { compiled: '*' } },
    'tsconfig.json': { compilerOptions: { module: 'commonjs', target: 'es2022', types: [] } },
    'node_modules/compiled/package.json': { name: 'compiled' },
    'node_modules/compiled/index.js': `Object.defineProperty(exports, '__esModule', { value: true });\nexports.default = 1;`,
    'node_modules/compiled/index.d.ts': `declare const n: number;\nexport default n;`,
    'src/index.ts': `import n from 'compiled';\nexport const one = n;`,
  });
  const { output } = await lib.build('--no-types');
  expect(output).toMatch(/src\/index.ts:1:1: the default import of compiled differs .* the CommonJS of tsc gets/);
});

test('a name of a CommonJS module that is imported and then exported survives --preserveModules', async () => {
  const lib = project({
    'package.json': { exports: './dist/index.mjs' },
    'src/index.js': `export * from './middle.js';`,
    'src/middle.js': `import { one as got } from './old.cjs';\nexport { got as passed };\nexport const own = 2;`,
    'src/old.cjs': `const one = 1;\nmodule.exports = { one };`,
  });
  await lib.build('--preserveModules');
  expect(await lib.node(`return { ...(await import('./dist/index.mjs')) };`)).toEqual({ own: 2, passed: 1 });
});

test('require of a UMD file that exports nothing loads what it imports', async () => {
  const lib = project({
    'package.json': { unpkg: 'dist/lib.umd.js', dependencies: { polyfill: '*' } },
    'node_modules/polyfill/index.js': `globalThis.filled = true;`,
    'src/index.js': `import 'polyfill';\nglobalThis.seen = globalThis.filled;`,
  });
  await lib.build('--format', 'umd');
  expect(await lib.node(`require('./dist/lib.umd.js'); return globalThis.seen;`)).toBe(true);
});
