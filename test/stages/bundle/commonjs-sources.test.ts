import { project } from '../../support/project';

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
