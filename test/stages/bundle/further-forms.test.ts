import { everywhere, project } from '../../support/project';

const warningsOf = ({ output }) => output.split('\n').filter((line) => line.startsWith('warning '));

test('this through a namespace, accessors at load, names of functions, and a class that starts a statement', async () => {
  const lib = project({
    'src/tools.ts': `export const size = 5; export function read(this: any, _?: unknown) { return this?.size; }`,
    'src/renamed.ts': `import { read as inner } from './tools'; export const size = 6; export { inner as load };`,
    'src/state.ts': `
      let count = 0;
      export const ids = { get next() { return ++count; }, set next(value: number) { count = value; } };`,
    'src/reset.ts': `import { ids } from './state'; ids.next = 10;`,
    'src/first.ts': `import { ids } from './state'; export const first = ids.next;`,
    'src/second.ts': `'use client'; import { ids } from './state'; export const second = ids.next;`,
    'src/classes.ts': `
      export const log: string[] = [];
      (class { static run() { log.push('a'); } } as any).run();
      if (log.length > 0) (<any>class Named { static run() { class Inner {} log.push(Inner.name); } }).run();`,
    'src/named.ts': `
      import { read as other } from './tools';
      function read() { return 1; }
      const arrow = () => 2;
      let changed = () => 3;
      changed = arrow;
      const inner = (read: { name: string }) => read.name;
      export const names = () => [read.name, other.name, arrow.name, inner({ name: 'own' }), changed.name !== 'changed'];`,
    'src/index.ts': `
      export { names } from './named';
      import './reset';
      export const applied = Reflect.apply(log.push, log, ['applied']);
      import { first } from './first';
      import { second } from './second';
      import * as tools from './tools';
      import * as renamed from './renamed';
      import { log } from './classes';
      export const all = () => [first, second, tools.read?.(), tools['read'](1), tools.read\`\`, renamed.load(), log];`,
  });
  expect(warningsOf(await lib.build())).toEqual([]);
  expect(lib.read('dist/lib.esm.js')).toMatch(/applied = Reflect.apply/);
  expect(await lib.inEachBuild('[lib.all(), lib.names()]')).toEqual(
    everywhere([
      [11, 12, 5, 5, 5, 6, ['a', 'Inner', 'applied']],
      ['read', 'read', 'arrow', 'own', true],
    ]),
  );
});

test('a package that is imported for its effect under another name keeps its place', async () => {
  const lib = project({
    'package.json': { name: 'lib', imports: { '#polyfill': 'polyfill' }, dependencies: { polyfill: '1' } },
    'node_modules/polyfill/package.json': { name: 'polyfill', version: '1.0.0' },
    'node_modules/polyfill/index.js': `globalThis.isFilled = true;`,
    'src/before.js': `export const before = globalThis.isFilled === true;`,
    'src/index.js': `export { before } from './before.js'; import '#polyfill';`,
  });
  await lib.build('--format', 'cjs', '--no-minify');
  expect(await lib.node(`return [require('./dist/index.js').before, globalThis.isFilled];`)).toEqual([false, true]);
});

test('warnings: paths from the built file, code above an import, a stray ;', async () => {
  const lib = project({
    'package.json': { name: 'lib', main: 'dist/index.js', dependencies: { modern: '1', old: '1' } },
    'tsconfig.json': { compilerOptions: { module: 'commonjs', target: 'es2022', types: [] } },
    'tsx-pack.config.mjs': `export default { assets: ['src/shipped.txt'] };`,
    'node_modules/modern/package.json': { name: 'modern', version: '1.0.0', type: 'module' },
    'node_modules/modern/index.js': `export const modern = 1;`,
    'node_modules/old/package.json': { name: 'old', version: '1.0.0' },
    'node_modules/old/index.js': `exports.old = 1;`,
    'src/shipped.txt': '',
    'src/templates/a.txt': '',
    'src/deep/data.json': '1',
    'src/deep/paths.js': [
      `import path from 'node:path'; import { createRequire } from 'node:module'; import { fileURLToPath } from 'node:url';`,
      `const load = createRequire(import.meta.url), here = path.dirname(fileURLToPath(import.meta.url));`,
      `export const a = () => load('../../package.json');`,
      `export const b = () => load('./data');`,
      `export const c = (name) => path.join(here, '..', 'templates', name);`,
      'export const d = () => `${__dirname}/data.json`;',
      `export const fine = (here) => [path.join(here, 'data.json'), path.join(__dirname, '../package.json'), load('old')];`,
    ].join('\n'),
    'src/top.js': `
      import { join } from 'node:path';
      export const top = ['../package.json', join(__dirname, '../package.json'), join(__dirname, 'shipped.txt'), join(__dirname, '..')];`,
    'src/mode.ts': `export const mode = (globalThis as any).mode;`,
    'src/plain.ts': `export const plain = 1;`,
    'src/quiet.ts': `export enum Kind { A }\nexport * from './plain';`,
    'src/a.css': `.a { color: red };\n.b { color: red }\n@media print { .c { color: red } };\n/* c */ @media print { .d { color: red } }\n.e { color: red };`,
    'src/index.ts': [
      `export * from './quiet';`,
      `(globalThis as any).mode = 'set';`,
      `export { mode } from './mode';`,
      `export * from 'old';`,
      `export * from 'modern';`,
      `export * from 'node:os';`,
      `export * from './deep/paths.js';`,
      `export * from './top.js';`,
      `import './a.css';`,
    ].join('\n'),
  });
  const warnings = warningsOf(await lib.build('--target', 'node', '--format', 'cjs', '--transpileOnly'));
  expect(warnings.sort()).toEqual(
    [
      /src\/a.css:2:1: browsers skip this rule/,
      /src\/a.css:4:9: browsers skip this rule/,
      /src\/deep\/paths.js:3:\d+: this path is package.json in the sources, but \.\.\/package.json in the build/,
      /src\/deep\/paths.js:4:\d+: this path is src\/deep\/data in the sources, but dist\/data in/,
      /src\/deep\/paths.js:5:\d+: this path is src\/templates in the sources, but templates in/,
      /src\/deep\/paths.js:6:\d+: this path is src\/deep\/data.json in the sources, but dist\/data.json in/,
      /src\/index.ts:3:1: src\/mode.ts runs after the code above this import/,
    ].map((one) => expect.stringMatching(one)),
  );
  const sheet = lib.list().find((file) => file.endsWith('.css'));
  expect(lib.read(`dist/${sheet}`).match(/\.[a-e]\b(?=\{)/g)).toEqual(['.a', '.c', '.e']);
});

test("the package's own name leads to the source for the output's condition, or is warned of", async () => {
  const manifest = (main) => ({
    name: 'lib',
    type: 'module',
    exports: { '.': main, './place': { browser: './dist/place.browser.js', default: './dist/place.js' } },
  });
  const lib = project({
    'package.json': manifest('./dist/index.cjs'),
    'src/place.js': `export const place = 'server';`,
    'src/place.browser.js': `export const place = 'page';`,
    'src/index.js': `export { place } from 'lib/place';`,
  });
  const lost = async () => warningsOf(await lib.build('--no-minify')).filter((line) => line.includes('is bundled as'));
  expect(await lost()).toEqual([
    expect.stringMatching(
      /src\/index.js:1:23: "lib\/place" is bundled as src\/place.js, also for .* src\/place.browser.js/,
    ),
  ]);

  // With a branch for browsers in `imports`, their file is linked apart.
  const imports = { '#place': { browser: './src/place.browser.js', default: './src/place.js' } };
  lib.write({ 'package.json': { ...manifest({ browser: './dist/web.cjs', default: './dist/index.cjs' }), imports } });
  expect(await lost()).toEqual([]);
  const places = await lib.node(`return [require('./dist/index.cjs').place, require('./dist/web.cjs').place];`);
  expect(places).toEqual(['server', 'page']);
});

test('the name of a function is kept beside a class that is lowered to ES5', async () => {
  const lib = project({
    'src/index.ts': `
      export class Box { open() { return 1; } }
      function helper() {}
      const arrow = () => {};
      export const names = [helper.name, arrow.name];`,
  });
  await lib.build('--legacy', '--no-types');
  expect(await lib.inEachBuild('lib.names')).toEqual(everywhere(['helper', 'arrow']));
});
