import { directivesIn } from '../../../dist/stages/bundle/job/directive';
import { everywhere, project } from '../../support/project';

const dual = (...names) =>
  Object.fromEntries(
    names.map((name) => [`./${name}`, { import: `./dist/${name}.mjs`, require: `./dist/${name}.cjs` }]),
  );

const DEP = {
  'node_modules/dep/package.json': { name: 'dep' },
  'node_modules/dep/index.js': `'use strict'; exports.one = 1; exports.two = 2; exports.self = function () { return typeof this; };`,
};

test.each([
  ['through the switch', []],
  ['in a minified file', ['--no-splitEnv', '--minify']],
])("Node's import sees every name of a CommonJS output %s", async (_, flags) => {
  const lib = project({
    ...DEP,
    'package.json': { exports: dual('all', 'old'), dependencies: { dep: '1' } },
    'src/all.js': `
      export * from 'dep';
      export * from './more.cjs';
      export { hidden as four, hidden as again } from './unread.cjs';
      export { EOL as end } from 'node:os';
      let count = 0;
      export const bump = () => ++count;
      export { count, count as alias };`,
    'src/more.cjs': `exports.three = 3;`,
    'src/unread.cjs': `Object.assign(exports, { hidden: 4 });`,
    'src/old.js': `module.exports = () => 'called';\nmodule.exports.answer = 42;`,
  });
  expect((await lib.build(...flags)).stderr).toBe('');
  const seen = await lib.node(
    `const plain = async (file) => { const { default: _, self, bump, __esModule, 'module.exports': __, ...rest } = await import(file); return rest; };
    const all = await Promise.all(['all.cjs', 'all.mjs', 'old.cjs', 'old.mjs'].map((file) => plain('./dist/' + file)));
    return [...all, require('lib/old')(), (await import('lib/old')).default()];`,
    { env: { NODE_ENV: 'production' } },
  );
  const all = { one: 1, two: 2, three: 3, four: 4, again: 4, end: require('node:os').EOL, count: 0, alias: 0 };
  expect(seen).toEqual([all, all, { answer: 42 }, { answer: 42 }, 'called', 'called']);
});

test('calls get the `this` that they have in the sources, and CommonJS sources mean what they do to Node', async () => {
  const lib = project({
    ...DEP,
    'package.json': { type: 'module', dependencies: { dep: '1' } },
    'tsconfig.json': { compilerOptions: { module: 'nodenext', types: [] } },
    'src/index.ts': `
      import { self } from 'dep';
      import * as tools from './tools.js';
      import { kit } from './barrel.js';
      import whole from './old.cjs';
      import './script.js';
      export const values = [self(), tools.read(), kit.read(), (0, tools.read)() ?? 'none', whole.count];`,
    'src/tools.ts': `export const size = 5;\nexport function read(this: any) { return this?.size; }`,
    'src/barrel.ts': `export * as kit from './tools.js';`,
    'src/old.cts': `export const count = 3;\nexport default 'text';`,
    'src/script.js': `globalThis.kind = { type: 'module' };`,
  });
  await lib.build('--transpileOnly', '--no-types');
  lib.write({ 'dist/index.js': `export * from './index.cjs';` });
  expect(await lib.inEachBuild('lib.values')).toEqual(everywhere(['undefined', 5, 5, 'none', 3]));
  expect(lib.read('dist/lib.esm.js')).toMatch(/^globalThis\.kind/m);
});

test('what a format lacks stays a real call, and is warned of at its line', async () => {
  const lib = project({
    'package.json': {
      exports: dual('main'),
      dependencies: { compiled: '1' },
      'tsx-pack': { inline: 'words', splitEnv: false },
    },
    'node_modules/compiled/package.json': { name: 'compiled' },
    'node_modules/compiled/index.js': `Object.defineProperty(exports, '__esModule', { value: true }); exports.default = 1;`,
    'node_modules/words/index.js': `\nexports.load = (name) => typeof require === 'function' && require('./' + name);`,
    'src/main.js': [
      `export { default as one } from 'compiled';`,
      `export { load } from 'words';`,
      `export const find = (id) => import.meta.resolve(id);`,
      'export const page = (name) => import(`./pages/${name}.js`);',
      `export const mode = import.meta.env?.MODE;`,
    ].join('\n'),
  });
  const { stderr } = await lib.build('--legacy');
  expect(stderr.match(/^warning [^:]*:\d+:\d+: \S+ \S+ \S+/gm).sort()).toEqual([
    'warning node_modules/words/index.js:2:59: require() of a',
    'warning src/main.js:1:1: the default import',
    'warning src/main.js:3:29: import.meta.resolve is undefined',
    'warning src/main.js:4:31: import() of a',
  ]);
  expect(stderr.match(/^warning/gm)).toHaveLength(4);
  expect(await lib.node(`return (await import('lib/main')).load('x');`)).toBe(false);
});

test.each([
  [`#!/bin/sh\n/* a */ 'use strict'; // b\n"use client"\n'it\\'s';let a`, [`'use client'`, `'it\\'s'`]],
  [`'use cache'\nexport {}`, [`'use cache'`]],
  [`'text'.length; 'use client';`, []],
  [`'a'\n in b`, []],
  [`'a'\n(1)`, []],
  [`let a; 'use client';`, []],
])('the directives of %j', (code, expected) => {
  expect(directivesIn(code).map(({ text }) => text)).toEqual(expected);
});

test('a required script waits for its call, and a require that a bundle moves is warned of', async () => {
  const lib = project({
    'src/index.js': `export { default as old } from './old.cjs';`,
    'src/old.cjs': `require('./first.js');\nglobalThis.log = [];\nrequire('./second.js');\nexports.patch = () => (require('./patch.js'), log);`,
    'src/first.js': `export const first = 1;`,
    'src/second.js': `export const second = 2;`,
    'src/patch.js': `log.push('patched');`,
  });
  expect((await lib.build('-f', 'esm')).stderr.match(/^warning .*/gm).sort()).toEqual([
    'warning src/old.cjs:3:1: requires src/second.js after other code has run, but a bundle runs an ES module as it loads.',
  ]);
  const use = `const { old } = await import('./dist/lib.esm.js'); return [log.length, old.patch()];`;
  expect(await lib.node(use)).toEqual([0, ['patched']]);
});
