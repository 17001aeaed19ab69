import fs from 'node:fs';
import fc from 'fast-check';
import { Store } from '../../../dist/engine/cache/store';
import { project } from '../../support/project';

const CACHE = 'node_modules/.cache/tsx-pack';
const wasCached = ({ stdout }) => stdout.includes('from the cache');

test('an unchanged build is restored whole, with its warnings, and a damaged cache is discarded', async () => {
  const lib = project({
    'src/index.ts': `export const load = () => import('undeclared' as string);\nimport 'undeclared';`,
  });
  const first = await lib.build('-f', 'esm');
  const built = lib.contents();
  lib.write({ 'dist/lib.esm.js': 'edited', 'dist/stale.js': '' }).remove('dist/index.d.ts');
  fs.utimesSync(lib.path('src/index.ts'), 1, 1);
  const second = await lib.build('-f', 'esm');
  expect([wasCached(first), wasCached(second)]).toEqual([false, true]);
  expect(second.stderr).toContain('imports undeclared');
  expect(lib.contents()).toEqual(built);
  expect(wasCached(await lib.build('-f', 'esm', '--no-cache'))).toBe(false);

  for (const file of lib.list(CACHE).map((name) => lib.path(`${CACHE}/${name}`))) {
    fs.writeFileSync(file, fs.readFileSync(file, 'latin1').replaceAll('const load', 'const evil'), 'latin1');
  }
  expect(wasCached(await lib.build('-f', 'esm'))).toBe(false);
  expect(lib.contents()).toEqual(built);
});

test('whatever a build depends on makes it run again', async () => {
  const lib = project({
    'package.json': { dependencies: { dep: '1' }, 'tsx-pack': { format: 'esm', cacheDir: '.cache' } },
    'base.json': { compilerOptions: { target: 'es2020' } },
    'tsconfig.json': { extends: './base.json' },
    'node_modules/dep/package.json': { name: 'dep', version: '1.0.0', types: 'one.d.ts' },
    'node_modules/dep/one.d.ts': `export declare const enum E { A = 11 }`,
    'node_modules/dep/two.d.ts': `export declare const enum E { A = 33 }`,
    'src/index.ts': `import { E } from 'dep';\nimport type { T } from './t';\nexport const value = [E.A, (globalThis as any).a ?? 1];\nexport const t = () => (null as any as T).x;`,
    'src/t/index.ts': `export interface T { x: 'folder' }`,
  });
  await lib.build();
  expect(wasCached(await lib.build())).toBe(true);
  const after = async (files) => {
    lib.write(files);
    await lib.build();
    return lib.read('dist/lib.esm.js') + lib.read('dist/index.d.ts');
  };
  const { atime, mtime } = fs.statSync(lib.path('node_modules/dep/one.d.ts'));
  lib.write({ 'node_modules/dep/one.d.ts': `export declare const enum E { A = 22 }` });
  fs.utimesSync(lib.path('node_modules/dep/one.d.ts'), atime, mtime);
  expect(await after({})).toContain('[22');
  expect(
    await after({ 'node_modules/dep/package.json': { name: 'dep', version: '1.0.0', types: 'two.d.ts' } }),
  ).toContain('[33');
  expect(await after({ 'src/t.ts': `export interface T { x: 'file' }` })).toContain('"file"');
  expect(await after({ 'base.json': { compilerOptions: { target: 'es2019' } } })).not.toContain('??');
  lib.write({ 'node_modules/@types/late/index.d.ts': `declare module 'dep' { export const other: 1; }` });
  expect(await lib.fail('build')).toContain("has no exported member 'E'");
});

test("a hook runs every time, over the compiler's cached work", async () => {
  const lib = project({
    'src/index.ts': `export const n: number = 1;`,
    'tsx-pack.config.js': `module.exports = { rollup(config) { config.output.outro = 'exports.stamp = ' + process.env.STAMP; return config; } };`,
    'count.cjs': `const child = require('child_process'), { spawn } = child;
      child.spawn = (...args) => (args[1].includes('--api') && console.log('compiler started'), spawn(...args));`,
  });
  const build = async (STAMP) => {
    const { stdout } = await lib.run(['build', '-f', 'cjs'], { STAMP, NODE_OPTIONS: '-r ./count.cjs' });
    return [
      stdout.includes('compiler started'),
      await lib.node(`return require('./dist')`, { env: { NODE_ENV: 'production' } }),
    ];
  };
  expect(await build('1')).toEqual([true, { n: 1, stamp: 1 }]);
  const first = lib.contents();
  expect(await build('2')).toEqual([false, { n: 1, stamp: 2 }]);
  await build('1');
  expect(lib.contents()).toEqual(first);
  lib.write({ 'src/index.ts': `export const n: number = 3;` });
  expect(await build('2')).toEqual([true, { n: 3, stamp: 2 }]);
});

test("the cache keeps a bounded number of entries, and leaves others' files alone", () => {
  const folder = project({ 'cache/notes.txt': '' });
  const store = new Store(folder.path('cache'));
  store.put(new Map(Array.from({ length: 250 }, (_, n) => [`old ${n}`, n])));
  for (const file of folder.list('cache')) fs.utimesSync(folder.path(`cache/${file}`), 1, 1);
  store.put(new Map([['new', 'value']]));
  expect([folder.list('cache').length, folder.exists('cache/notes.txt'), store.get('new')]).toEqual([
    201,
    true,
    'value',
  ]);
});

test.each([
  ['native', 24],
  ['classic', 8],
])('after random edits, cached, watched and cold builds agree byte for byte: %s', async (compiler, length) => {
  const edits = [
    (n) => ({ 'src/enum.ts': `export const enum E { A = ${n} }` }),
    (n) => ({ 'src/globals.d.ts': `declare const enum G { A = ${n} }` }),
    (n) => ({ 'src/types.ts': `export interface T { x: ${n} }` }),
    (n) => ({ 'src/part.ts': n % 2 ? `export const part = ${n};` : null }),
    (n) => ({ 'src/part/index.ts': `export const part = 'folder ${n}';` }),
    (n) => ({ 'src/thing.ts': n % 2 ? `export class Thing {}` : `export interface Thing {}` }),
    (n) => ({ 'src/data.json': `{ "n": ${n} }` }),
    (n) => ({ 'src/lazy.ts': `export const lazy: number = ${n % 4 === 0 ? "'wrong'" : n};` }),
    (n) => ({
      'tsconfig.json': JSON.stringify({ compilerOptions: { target: `es${2018 + (n % 4)}`, lib: ['es2018'] } }),
    }),
    (n) => ({ 'package.json': JSON.stringify({ name: 'lib', sideEffects: n % 2 === 0 }) }),
    () => ({}),
  ];
  const lib = project({
    ...Object.assign({}, ...edits.map((edit) => edit(1))),
    'src/index.ts': `
      import { E } from './enum'; import type { T } from './types'; import { part } from './part'; import data from './data.json';
      export { Thing } from './thing';
      export const all = Array.of<unknown>(E.A, G.A, part, data?.n), read = (t: T) => t.x, later = () => import('./lazy');`,
  }).link('tsx-pack');
  const steps = fc
    .sample(fc.tuple(fc.nat(edits.length - 1), fc.nat(99)), { seed: 8, numRuns: length })
    .map(([which, n]) => edits[which](n));

  const outcomes = await lib.node(`
    const fs = require('fs'), path = require('path'), { setTimeout: sleep } = require('timers/promises'), { isDeepStrictEqual } = require('util');
    const { build, watch } = require('tsx-pack');
    const [cold, cached, watched] = ['cold', 'cached', 'watched'].map((name) => path.resolve('..', name));
    for (const cwd of [cold, cached, watched]) fs.cpSync('.', cwd, { recursive: true, filter: (file) => !/node_modules|\\.run-/.test(file) });
    const dist = (cwd) => fs.readdirSync(cwd + '/dist', { recursive: true, withFileTypes: true }).filter((one) => one.isFile())
      .map((one) => [one.name, fs.readFileSync(path.join(one.parentPath, one.name), 'utf8')]).sort();
    const once = (cwd, cache) => build({ cwd, cache, compiler: '${compiler}' }).then((result) => ({ dist: dist(cwd), hit: result.cached }), (error) => ({ error: error.message }));
    let last;
    const watcher = await watch({ cwd: watched, compiler: '${compiler}' }, (event) => (last = event));
    const seen = () => (last?.type === 'success' ? dist(watched) : last?.error?.message);
    const outcomes = [];
    for (const files of [{}, {}, ...${JSON.stringify(steps)}]) {
      for (const cwd of [cold, cached, watched]) {
        for (const [file, text] of Object.entries(files)) text === null ? fs.rmSync(path.join(cwd, file), { force: true }) : fs.writeFileSync(path.join(cwd, file), text);
      }
      const [expected, actual] = [await once(cold, false), await once(cached, true)];
      const result = expected.dist ?? expected.error;
      for (let tries = 0; tries < 2000 && !isDeepStrictEqual(seen(), result); tries++) await sleep(10);
      outcomes.push({ files, hit: actual.hit, cached: isDeepStrictEqual(actual.dist ?? actual.error, result), watched: isDeepStrictEqual(seen(), result), built: !expected.error });
    }
    await watcher.close();
    return outcomes;`);
  expect(outcomes.filter(({ cached, watched }) => !cached || !watched)).toEqual([]);
  expect(outcomes.filter(({ built }) => built).length).toBeGreaterThan(length / 3);
  expect(outcomes.some(({ hit }) => hit)).toBe(true);
});
