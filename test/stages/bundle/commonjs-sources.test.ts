import { everywhere, project } from '../../support/project';

const NODE_NEXT = { compilerOptions: { module: 'nodenext', target: 'es2022', types: [], allowJs: true } };
const COMMONJS = { compilerOptions: { module: 'commonjs', target: 'es2022', types: [], esModuleInterop: true } };
const warningsOf = ({ output }) => output.split('\n').filter((line) => line.startsWith('warning '));

test('a script that is both imported and required runs where it is first reached', async () => {
  const lib = project({
    'package.json': { type: 'module', exports: { import: './dist/index.js', require: './dist/index.cjs' } },
    'tsconfig.json': NODE_NEXT,
    'src/index.ts': `import './user.cjs'; import './other.cjs'; import './script.cjs'; import './late.cjs'; export {};`,
    'src/user.cts': `import * as first from './first.cjs'; import './script.cjs'; (globalThis as any).log.push(first.value);`,
    'src/other.cjs': `globalThis.log.push('other'); require('./late.cjs');`,
    'src/first.cjs': `globalThis.log.push('first'); exports.value = 'user';`,
    'src/script.cjs': `globalThis.log.push('script');`,
    'src/late.cjs': `globalThis.log.push('late');`,
  });
  expect(warningsOf(await lib.build('--no-types'))).toEqual([]);
  for (const load of [`await import('./dist/index.js')`, `require('./dist/index.cjs')`])
    expect(await lib.node(`globalThis.log = []; ${load}; return log;`)).toEqual([
      'first',
      'script',
      'user',
      'other',
      'late',
    ]);
  // Only the helper that the compiler wrote a call of is bundled.
  expect(lib.read('dist/index.js')).toContain('__importStar');
  expect(lib.read('dist/index.js')).not.toContain('__awaiter');
});

test('beside export =, a namespace of a CommonJS package has its default', async () => {
  const lib = project({
    'package.json': { main: 'dist/index.js', dependencies: { plain: '1' } },
    'tsconfig.json': COMMONJS,
    'node_modules/plain/package.json': { name: 'plain', version: '1.0.0' },
    'node_modules/plain/index.js': `exports.count = 0; exports.bump = () => ++exports.count;`,
    'node_modules/plain/index.d.ts': `declare const all: { count: number; bump(): number }; export = all;`,
    'src/index.ts': `
      import whole, * as all from 'plain';
      export = () => [Object.keys(all).sort(), all.bump(), all.count, Object.keys(whole).sort()];`,
  });
  await lib.build('--no-types');
  expect(await lib.node(`return require('./dist/index.js')();`)).toEqual([
    ['bump', 'count', 'default'],
    1,
    1,
    ['bump', 'count'],
  ]);
});

test('an export * that tsc would run too soon is warned of, and a cycle through a barrel is not', async () => {
  const files = {
    'src/index.ts': `export * from './barrel';`,
    'src/barrel.ts': `export * from './user'; export * from './late';`,
    'src/user.ts': `import { late } from './index'; export const use = () => late;`,
    'src/late.ts': `export const late = 1;`,
  };
  const build = async (more) =>
    warningsOf(await project({ 'tsconfig.json': COMMONJS, ...files, ...more }).build('-f', 'esm', '--no-types'));
  expect(await build({})).toEqual([]);
  expect(await build({ 'src/user.ts': `export const use = 2;\nexport * from './barrel';` })).toEqual([
    expect.stringMatching(/src\/user.ts:2\S* in the CommonJS of tsc, this export \* misses names of src\/barrel.ts/),
  ]);
});

test('the default of a lazily imported package is warned of in a file for pages too', async () => {
  const lib = project({
    'package.json': { dependencies: { compiled: '1' } },
    'tsconfig.json': COMMONJS,
    'node_modules/compiled/package.json': { name: 'compiled', version: '1.0.0' },
    'node_modules/compiled/index.js': `exports.__esModule = true; exports.default = () => 1;`,
    'node_modules/compiled/index.d.ts': `export default function run(): number;`,
    'src/index.ts': `export const run = async () => (await import('compiled')).default();`,
  });
  expect(warningsOf(await lib.build('-f', 'umd', '--no-types'))).toEqual([
    expect.stringMatching(/src\/index.ts:1\S* the default import of compiled differs between formats/),
  ]);
});

test('require of an ES module gives an object, and an empty .cjs file has a default', async () => {
  const lib = project({
    'src/plugin.js': `export default class Plugin { static id = 'p'; }\nexport let count = 0; export const bump = () => ++count;`,
    'src/empty.cjs': '',
    'src/user.cjs': `const all = require('./plugin.js'); all.bump(); exports.seen = [typeof all, all.__esModule, all.default.id, all.count];`,
    'src/index.js': `import * as empty from './empty.cjs'; export { seen } from './user.cjs'; export const keys = Object.keys(empty);`,
  });
  expect(warningsOf(await lib.build())).toEqual([]);
  expect(await lib.inEachBuild('[lib.seen, lib.keys]')).toEqual(everywhere([['object', true, 'p', 1], ['default']]));
});

test('module.exports and a top-level this beside export statements are warned of', async () => {
  const lib = project({
    'tsconfig.json': COMMONJS,
    'src/globals.d.ts': `declare const module: any, exports: any;`,
    'src/root.ts': `export const a = 1;\nexport const root: unknown = typeof window === 'object' ? window : this;`,
    'src/inner.ts': `export const one = () => 1;\nexport const two = () => exports.one() + 1;`,
    'src/fine.ts': `export class Box { me = this; } export function get(this: unknown) { return [this, typeof exports, typeof module]; }`,
    'src/index.ts': `export * from './root'; export * from './inner'; export * from './fine';\nmodule.exports.extra = 1;`,
  });
  const warnings = warningsOf(await lib.build('-f', 'cjs', '--no-types'));
  expect(warnings.map((line) => /src\/(\S+?:\d+)\S* (.*) holds this module's/.exec(line)?.slice(1))).toEqual([
    ['index.ts:2', 'module.exports'],
    ['inner.ts:2', 'exports'],
    ['root.ts:2', 'the top-level this'],
  ]);
});

test('a package behind a lazy require is warned of where the output loads it first', async () => {
  const lib = project({
    'package.json': { dependencies: { plain: '1' } },
    'src/index.js': `exports.run = () => require('./middle.js');`,
    'src/middle.js': `module.exports = require('./last.js');`,
    'src/last.js': `const plain = require('plain');\nexports.plain = plain;`,
  });
  expect(warningsOf(await lib.build('-f', 'cjs'))).toEqual([]);
  expect(warningsOf(await lib.build('-f', 'umd', '--globals', 'plain=plain'))).toEqual([
    expect.stringMatching(/src\/index.js:1\S* requires plain lazily, through src\/middle.js, but the umd build/),
  ]);
});

test("a bundled CommonJS package brings what it requires, and its browser field may replace Node's modules", async () => {
  const lib = project({
    'package.json': {
      exports: { browser: { require: './dist/web.cjs', import: './dist/web.mjs' }, default: './dist/index.cjs' },
      'tsx-pack': { inline: ['outer'] },
    },
    'node_modules/outer/package.json': { name: 'outer', version: '1.0.0', main: 'index.js', browser: { os: false } },
    'node_modules/outer/index.js': `exports.all = [require('inner').value, typeof require('os').EOL];`,
    'node_modules/inner/package.json': { name: 'inner', version: '1.0.0' },
    'node_modules/inner/index.js': `exports.value = 1;`,
    'src/index.js': `export { all } from 'outer';`,
  });
  expect(warningsOf(await lib.build())).toEqual([]);
  lib.remove('node_modules');
  const loads = `[require('./dist/index.cjs'), require('./dist/web.cjs'), await import('./dist/web.mjs')]`;
  expect(await lib.node(`return ${loads}.map(({ all }) => all);`)).toEqual([
    [1, 'string'],
    [1, 'undefined'],
    [1, 'undefined'],
  ]);
});

test('an entry that has chunks of our choosing keeps its __esModule mark, and its shape under exportEquals', async () => {
  const lib = project({
    'src/button.js': `'use client';\nexport const button = () => 'button';`,
    'src/index.js': `import { button } from './button.js';\nexport default () => button();`,
  });
  await lib.build('-f', 'cjs');
  expect(await lib.node(`const lib = require('./dist'); return [lib.__esModule, lib.default()];`)).toEqual([
    true,
    'button',
  ]);
  await lib.build('-f', 'cjs', '--exportEquals');
  expect(await lib.node(`return require('./dist')();`)).toBe('button');
});

test('an ES module behind a lazy require of CommonJS is warned of', async () => {
  const lib = project({
    'src/index.js': `exports.run = () => require('./middle.js');`,
    'src/middle.js': `module.exports = require('./last.js');`,
    'src/last.js': `export const now = Date.now();`,
  });
  expect(warningsOf(await lib.build('-f', 'cjs'))).toEqual([
    expect.stringMatching(/src\/index.js:1\S* requires src\/last.js lazily, through src\/middle.js, but a bundle runs/),
  ]);
});

test('a name that comes through the export * of one of several packages is taken from the one that has it', async () => {
  const lib = project({
    'package.json': { dependencies: { first: '1', second: '1' } },
    'node_modules/first/package.json': { name: 'first', version: '1.0.0' },
    'node_modules/first/index.js': `exports.one = 1;`,
    'node_modules/second/package.json': { name: 'second', version: '1.0.0' },
    'node_modules/second/index.js': `exports.two = 2; exports.three = 3;`,
    'src/barrel.js': `export * from 'first'; export * from 'second'; export const own = 4; export default 5;`,
    'src/index.js': `
      import five, { one, two as second, own } from './barrel.js';
      export { three } from './barrel.js';
      export const all = [one, second, own, five];`,
  });
  expect(warningsOf(await lib.build())).toEqual([]);
  expect(await lib.inEachBuild('[lib.all, lib.three]')).toEqual(everywhere([[1, 2, 4, 5], 3]));
});
