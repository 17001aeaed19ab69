import { buildSync } from 'esbuild';
import { everywhere, project } from '../../support/project';

const warningsOf = ({ output }) => (output.match(/^warning .*/gm) ?? []).sort();
const dual = (name) => ({ import: `./dist/${name}.mjs`, require: `./dist/${name}.cjs` });

test('a function that two modules name alike keeps its name, and can still leave a bundle', async () => {
  const forms = (mark) => `
    export const early = Widget.call(null);
    /* @__NO_SIDE_EFFECTS__ */
    export function Widget() { return '${mark}-widget'; }
    export async function* steps() { yield '${mark}-steps'; }
    export const arrow = () => '${mark}-arrow';
    export const plain = function () { return '${mark}-plain'; };
    export let late; late = () => 1;
    function called() { return '${mark}'; }
    export const call = () => called();`;
  const lib = project({
    'src/a.js': forms('a'),
    'src/b.js': forms('b'),
    'src/c.js': `import { wrap as later } from './d.js'; export function wrap() { return later() + 1; }`,
    'src/d.js': `export function wrap() { return 1; }`,
    'src/index.js': `export * as a from './a.js'; export * as b from './b.js'; export { Widget, arrow } from './a.js';
      export { wrap as outer } from './c.js'; export { wrap } from './d.js';`,
  });
  await lib.build();
  const names = `[lib.a, lib.b].map((all) => [all.Widget, all.steps, all.arrow, all.plain, all.late].map((one) => one.name))`;
  const { production, ...readable } = await lib.inEachBuild(
    `[${names}, lib.a.early, lib.outer(), lib.outer.name, lib.wrap.name]`,
  );
  const own = ['Widget', 'steps', 'arrow', 'plain', 'late'];
  const expected = [[own, own], 'a-widget', 2, 'wrap', 'wrap'];
  expect(readable).toEqual({ development: expected, esm: expected });
  expect(production[0].map(([first]) => first)).toEqual(['Widget', 'Widget']);
  expect(lib.read('dist/lib.esm.js').match(/__NO_SIDE_EFFECTS__ \*\/\s*function \w+/g)).toEqual(
    Array(2).fill(expect.stringMatching(/Widget$/)),
  );
  expect(lib.read('dist/lib.esm.js')).toMatch(/^ *function called\$1\(/m);

  const stdin = { contents: `export { wrap } from './dist/lib.esm.js';`, resolveDir: lib.root };
  const [app] = buildSync({ stdin, bundle: true, format: 'esm', write: false }).outputFiles;
  expect(app.text).not.toMatch(/-(steps|arrow|plain)/);
});

test('unused variables run, JavaScript follows the tsconfig, and this and a logger are followed through barrels', async () => {
  const lib = project({
    'tsconfig.json': { compilerOptions: { target: 'es2020', module: 'preserve', allowJs: true, types: [] } },
    'src/log.ts': `export const log: unknown[] = []; export default function (code: unknown, text: string) { log.push(text); }`,
    'src/barrel.ts': `export * from './inner';`,
    'src/inner.ts': `export { default as warning, log } from './log';`,
    'src/fields.js': `
      import { log } from './log';
      class Base { set x(value) { log.push('set ' + value); } }
      export class Sub extends Base { x = 1; y; }`,
    'src/tools.js': `export const size = 5; export { read as load } from './read.js';`,
    'src/read.js': `export function read() { return this?.size; }`,
    'src/spaces.js': `export * as tools from './tools.js';`,
    'src/index.ts': `
      import { log, warning } from './barrel';
      import { Sub } from './fields.js';
      import { tools } from './spaces.js';
      const copy = { ...{ get p() { return log.push('spread'); } } };
      const [first] = { *[Symbol.iterator]() { yield log.push('step'); } };
      const {} = { ...{ get p() { return log.push('empty'); } } };
      warning(log.length > 0, 'logged');
      export function swap(a: number, b: number, pair: (...all: unknown[]) => unknown) {
        return pair({ a }, ([a, b] = [b, a]), a);
      }
      export const all = [Object.keys(new Sub()), tools.load(), log];`,
  });
  expect(warningsOf(await lib.build())).toEqual([]);
  expect(await lib.inEachBuild('[...lib.all, lib.swap(1, 2, Array.of)]')).toEqual(
    everywhere([[], 5, ['spread', 'step', 'empty', 'logged', 'set 1'], [{ a: 1 }, [2, 1], 2]]),
  );
});

test("what a 'use client' module passes on comes through its file", async () => {
  const lib = project({
    'package.json': { exports: dual('index'), dependencies: { ui: '1' }, 'tsx-pack': { splitEnv: false } },
    'node_modules/ui/package.json': { name: 'ui', version: '1.0.0', type: 'module' },
    'node_modules/ui/index.js': `var Dialog = 'dialog'; export { Dialog };`,
    'src/index.js': `export { Button, Card, Dialog, Tab, parts, default as Main } from './client.js'; export { count } from './live.js';
      import { Button } from './client.js'; globalThis.seen = typeof Button === 'function' && Button();`,
    'src/client.js': `'use client';
      import { Card, Main } from './parts.js';
      export { Button } from './parts.js';
      export * from './tabs.js';
      export * as parts from './tabs.js';
      export { Dialog } from 'ui';
      export { Card };
      export default Main;`,
    'src/parts.js': `export function Button() { return typeof this; } export class Card {} export let Main = 'main';`,
    'src/tabs.js': `export const Tab = 'tab';`,
    'src/live.js': `'use client';\nexport { count } from './count.js';`,
    'src/count.js': `export let count = 0; globalThis.bump = () => count++;`,
  });
  expect(warningsOf(await lib.build())).toEqual([]);
  const read = `bump(); return [lib.Button.name, lib.Card.name, lib.Dialog, lib.Tab, lib.parts.Tab, lib.Main, lib.count, seen];`;
  for (const load of [`require('lib')`, `await import('lib')`])
    expect(await lib.node(`const lib = ${load}; ${read}`)).toEqual([
      'Button',
      'Card',
      'dialog',
      'tab',
      'tab',
      'main',
      1,
      'undefined',
    ]);

  // As a framework does on the server, this puts references in place of the client's file.
  const client = lib.list().find((file) => /client.*\.mjs$/.test(file));
  const names = await lib.node(`return Object.keys(await import('./dist/${client}'));`);
  lib.write({ [`dist/${client}`]: `const to = 'reference'; export { ${names.map((name) => `to as ${name}`)} };` });
  const { count, ...passed } = await lib.node(`return { ...(await import('lib')) };`);
  expect([count, Object.values(passed)]).toEqual([0, Array(6).fill('reference')]);
});

test('entries in a cycle run in the order of the sources from each, and an unused class keeps its effect', async () => {
  const names = ['a', 'b', 'barrel', 'user'];
  const lib = project({
    'package.json': {
      exports: Object.fromEntries(names.map((name) => [`./${name}`, dual(name)])),
      'tsx-pack': { splitEnv: false, minify: true },
    },
    'src/a.js': `import './b.js'; import './unused.js'; say('a'); export const a = 1;`,
    'src/b.js': `export * as space from './a.js'; say('b');`,
    'src/unused.js': `class Unused { static ready = say('unused'); } export {};`,
    'src/barrel.js': `import './user.js'; export * from './leaf.js';`,
    'src/user.js': `import './barrel.js'; say('user'); export {};`,
    'src/leaf.js': `say('leaf'); export const leaf = 1;`,
  });
  expect(warningsOf(await lib.build())).toEqual([]);
  for (const load of ['require', 'await import']) {
    const said = (...entries) =>
      lib.node(`const all = []; globalThis.say = (one) => all.push(one);
        ${entries.map((name) => `${load}('lib/${name}');`).join('')} return all.join(' ');`);
    expect([await said('a', 'barrel'), await said('b', 'user')]).toEqual([
      'b unused a user leaf',
      'unused a b leaf user',
    ]);
  }
});

test('entries that import each other keep their own names, and an import from a lazy chunk gets no this', async () => {
  const lib = project({
    'package.json': { exports: { './a': './dist/a.cjs', './b': './dist/b.cjs' }, 'tsx-pack': { splitEnv: false } },
    'src/a.js': `export { shared as passed } from './b.js';`,
    'src/b.js': `import { passed } from './a.js'; import Lazy, { self } from './lazy.js';
      export const shared = 1, run = () => [passed, self(), new Lazy().n], load = () => import('./lazy.js');`,
    'src/lazy.js': `export default class { n = 2; } export function self() { return typeof this; }`,
  });
  await lib.build();
  const read = `const a = require('lib/a'); return [{ ...a }, require('lib/b').run()];`;
  expect(await lib.node(read)).toEqual([{ passed: 1 }, [1, 'undefined', 2]]);
});

test('with preserveModules, a module can have its own namespace', async () => {
  const lib = project({
    'package.json': { exports: dual('index'), 'tsx-pack': { splitEnv: false, preserveModules: true } },
    'src/index.js': `export * from './back.js'; export { names } from './my-names.js'; export const one = 1;`,
    'src/back.js': `export * as top from './index.js';`,
    'src/my-names.js': `import * as mine from './my-names.js'; export const names = () => Object.keys(mine);`,
  });
  expect(warningsOf(await lib.build())).toEqual([]);
  for (const load of [`require('lib')`, `await import('lib')`])
    expect(await lib.node(`const lib = ${load}; return [lib.top.top.one, lib.names()];`)).toEqual([1, ['names']]);
});

test("Node's import sees what CommonJS takes by export * from an ES package, and from one of Node's own", async () => {
  const lib = project({
    'package.json': { main: 'dist/index.js', dependencies: { modern: '1' } },
    'node_modules/modern/package.json': { name: 'modern', version: '1.0.0', type: 'module' },
    'node_modules/modern/index.js': `export const top = 1, own = 0; export * from './more.js'; export default 0;`,
    'node_modules/modern/more.js': `export function deep() {} export * from 'old';`,
    'node_modules/old/package.json': { name: 'old', version: '1.0.0' },
    'node_modules/old/index.js': `exports.old = 3;`,
    'src/index.js': `export * from 'modern'; export * from 'node:os'; export const own = 2;`,
  });
  expect(warningsOf(await lib.build('--format', 'cjs', '--target', 'node'))).toEqual([]);
  const read = `const { top, own, deep, old, cpus } = await import('./dist/index.js'); return [top, own, old, typeof deep, typeof cpus];`;
  expect(await lib.node(read)).toEqual([1, 2, 3, 'function', 'function']);
});

test('a read that comes too soon in a cycle, and a default off a namespace, are warned of, and sound code is not', async () => {
  const lib = project({
    'package.json': { exports: dual('index'), dependencies: { compiled: '1' } },
    'tsconfig.json': { compilerOptions: { module: 'commonjs', target: 'es2022', types: [] } },
    'node_modules/compiled/package.json': { name: 'compiled', version: '1.0.0' },
    'node_modules/compiled/index.js': `exports.__esModule = true; exports.default = 1; exports.named = 2;`,
    'src/index.js': `export * from './late.js'; export * from './defaults.js';`,
    'src/late.js': `export * from './soon.js';
      export const limit = 1; export class Base {} var cache;
      export function read() { return limit; }
      export function guarded(isReady) { if (!isReady) return (cache ??= 0); return limit; }`,
    'src/soon.js': [
      `import { Base, guarded, limit, read } from './late.js'; import * as late from './late.js';`,
      `export const a = limit;`,
      `export class B extends Base {}`,
      `export const c = read();`,
      `export const d = [late.limit];`,
      `export const fine = [late, () => limit, guarded(false), read, globalThis.isReady && limit, class { own = limit; }];`,
    ].join('\n'),
    'src/defaults.js': [
      `import * as all from 'compiled';`,
      `export * as space from 'compiled';`,
      `export const e = () => import('compiled').then(({ default: it }) => [it, all.default]);`,
      `export const named = async () => (await import('compiled')).named;`,
    ].join('\n'),
  });
  expect(warningsOf(await lib.build('--no-minify'))).toEqual(
    [
      /src\/defaults.js:1:1: the default import of compiled differs .* the ES module build gets/,
      /src\/defaults.js:2:1: the default import of compiled differs/,
      /src\/defaults.js:3:24: the default import of compiled differs .* import\(\) gets/,
      /src\/soon.js:2:1: this reads limit of src\/late.js before that module has run/,
      /src\/soon.js:3:1: this reads Base of/,
      /src\/soon.js:4:1: this reads limit of/,
      /src\/soon.js:5:1: this reads limit of/,
    ].map((one) => expect.stringMatching(one)),
  );
});
