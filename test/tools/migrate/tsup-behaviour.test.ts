import { runInNewContext } from 'node:vm';
import { migrate, old } from './support';

test('a Babel config stays out of the build, and still runs in tests', async () => {
  const { lib } = await migrate({
    'src/index.js': `export const out = 'real';`,
    'src/index.test.js': `import { out } from './index'; test('swapped', () => expect(out).toBe('for tests'));`,
    'babel.config.js': `module.exports = { plugins: [() => ({ visitor: {
      StringLiteral({ node }) { if (node.value === 'real') node.value = 'for tests'; } } })] };`,
    'package.json': old('tsup', 'tsup src/index.js', { main: 'dist/index.js' }),
  });
  await lib.build();
  expect(lib.read('dist/index.js')).toContain('real');
  expect(await lib.run(['test'])).toMatchObject({ code: 0 });
});

/** A library with one config. */
const withConfig = (tool, config, files, fields = {}) =>
  migrate({
    [`${tool}.config.mjs`]: `export default ${config};`,
    'package.json': old(tool, tool, { main: 'dist/index.js', ...fields }),
    ...files,
  });

test.each([
  ['tsup', `['!keep.json']`],
  ['tsdown', `['dist/*.js']`],
])('%s with clean: %s keeps the other files', async (tool, clean) => {
  const { lib, notes } = await withConfig(tool, `{ entry: ['src/index.js'], clean: ${clean} }`, {
    'src/index.js': 'export const a = 1;',
    'dist/keep.json': '{}',
  });
  await lib.build();
  expect(lib.exists('dist/keep.json')).toBe(true);
  expect(notes).toContain('"clean" takes no patterns');
});

test.each([
  [`format: 'esm'`, 'development'],
  [`format: 'esm', minify: true`, 'production'],
  [`format: 'cjs'`, undefined],
])('tsdown for browsers, with %s, has NODE_ENV as %s', async (more, value) => {
  const { config } = await withConfig('tsdown', `{ platform: 'browser', ${more} }`, {
    'src/index.ts': 'export const out = process.env.NODE_ENV;',
  });
  expect(config.define?.['process.env.NODE_ENV']).toBe(value);
});

test('class fields stay defined, and the settings of dts move or are listed', async () => {
  const { lib, notes } = await withConfig(
    'tsup',
    `{ entry: ['src/index.ts', 'src/cli.ts'], dts: { entry: ['src/index.ts', 'src/shapes.ts'], banner: '// top',
      compilerOptions: { stripInternal: true, composite: false, strictNullChecks: false } } }`,
    {
      'src/index.ts': `class A { x?: number; y = 1 }
        export const keys = Object.keys(new A());
        /** @internal */
        export const secret = 1;`,
      'src/cli.ts': 'export {};',
      'src/shapes.ts': 'export type Shape = 1;',
      'tsconfig.json': '{\n  // kept\n  "compilerOptions": { "lib": ["es2020"] }\n}\n',
    },
  );
  await lib.build();
  expect(lib.list()).toEqual(['cli.js', 'index.d.ts', 'index.js', 'shapes.d.ts']);
  expect(lib.read('dist/index.d.ts')).not.toContain('secret');
  expect(await lib.node(`return require('./').keys;`)).toEqual(['x', 'y']);
  expect(notes).toMatch(/"dts.banner" cannot move[^]*"dts.compilerOptions" sets strictNullChecks,/);
});

test('without a tsconfig, class fields are listed', async () => {
  const { notes } = await withConfig('tsup', `{ entry: ['src/index.ts'] }`, { 'src/index.ts': 'export class A {}' });
  expect(notes).toContain('"useDefineForClassFields": true');
});

test.each([
  [`export * from './shared.js';`, /did not split CommonJS.* In src\/shared.js, require.main/],
  ['export const b = 1;', /^(?![^]*chunk)/],
])('new chunks of CommonJS are listed (%#)', async (cli, listed) => {
  const { notes } = await withConfig('tsup', `{ entry: ['src/index.js', 'src/cli.js'] }`, {
    'src/index.js': `export * from './shared.js';`,
    'src/cli.js': cli,
    'src/shared.js': 'export const isMain = require.main === module;',
  });
  expect(notes).toMatch(listed);
});

test('a stylesheet as an entry is built, copied or listed', async () => {
  const { lib, notes } = await withConfig(
    'tsup',
    `{ entry: ['src/index.js', 'src/plain.css', 'src/named.css', 'src/other.css'] }`,
    {
      'src/index.js': 'export const a = 1;',
      'src/plain.css': '.a { color: red }',
      'src/named.css': `@import './plain.css';`,
      'src/other.css': `@import './plain.css';`,
    },
    { exports: { '.': './dist/index.js', './named.css': './dist/named.css' } },
  );
  await lib.build();
  expect(lib.list()).toEqual(['index.js', 'named.css', 'plain.css']);
  expect(lib.read('dist/named.css')).toContain('red');
  expect(notes).toMatch(/src\/other.css is a stylesheet.* Name .\/dist\/other.css in "exports"/);
});

test.each([{}, { unpkg: 'dist/index.js' }])('an IIFE stays one under a plain name (%j)', async (fields) => {
  const { lib, pkg } = await withConfig(
    'tsup',
    `{ entry: ['src/index.ts', 'src/widget.ts'], format: ['cjs', 'iife'], globalName: 'W', dts: true,
      outExtension: ({ format }) => ({ js: format === 'cjs' ? '.cjs' : '.js' }) }`,
    { 'src/index.ts': 'export const a = 1;', 'src/widget.ts': 'export const b = 2;' },
    { main: 'dist/index.cjs', types: 'dist/index.d.ts', ...fields },
  );
  await lib.build(...pkg.scripts.build.split(' ').slice(2));
  expect(lib.list()).toEqual(['index.cjs', 'index.d.ts', 'index.js', 'widget.cjs', 'widget.d.ts', 'widget.js']);
  const [page, other] = [{}, {}];
  runInNewContext(lib.read('dist/index.js'), page);
  runInNewContext(lib.read('dist/widget.js'), other);
  expect([page, Object.values(other)]).toEqual([{ W: { a: 1 } }, [{ b: 2 }]]);
});

test('imports that need a loader are listed', async () => {
  const { notes } = await withConfig('tsup', `{ entry: ['src/index.js'] }`, {
    'src/index.js': `import a from './a.txt'; import b from './b.txt?raw'; import c from './c.mp3'; export { a, b, c };`,
  });
  expect(notes).toMatch(/import .\/a.txt, which tsup read as text.*\?raw[^]*import .\/c.mp3, for which/);
});
