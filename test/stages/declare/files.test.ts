import path from 'node:path';
import { TraceMap, originalPositionFor } from '@jridgewell/trace-mapping';
import { COMPILERS, REPO, project } from '../../support/project';
import { IS, consumerOf, declarationsIn, dual, typeErrors } from './consumer';

test.each(COMPILERS)('declarationDir and declarationMap, and only the files that are needed (%s)', async (compiler) => {
  const lib = project(
    {
      'tsconfig.json': {
        compilerOptions: { declarationDir: 'typings', declarationMap: true, paths: { '~/*': ['./src/*'] } },
      },
      'src/env.d.ts': `declare module '*.css';\ninterface Ambient { a: 1 }`,
      'src/index.ts': [
        `import './a.css';`,
        `import { helper } from './helper';`,
        `declare global {`,
        `  const __DEV__: boolean;`,
        `}`,
        ``,
        `export interface Pair { left: import('~/deep/point').Point; right: Ambient }`,
        `export function both(a: import('~/deep/point').Point, second: number): void {`,
        `  helper(a, second);`,
        `}`,
      ].join('\n'),
      'src/a.css': 'a { color: red }',
      'src/helper.ts': `export const helper = console.log;`,
      'src/deep/point.ts': `\n\nexport interface Point { x: number }`,
    },
    { folder: 'my [lib] é' },
  );
  await lib.build('--format', 'esm', '--compiler', compiler);
  expect(declarationsIn(lib, 'typings')).toEqual(['deep/point.d.ts', 'env.d.ts', 'index.d.ts']);
  expect(declarationsIn(lib)).toEqual([]);
  expect(lib.read('typings/index.d.ts')).not.toMatch(/\.css|global|~/);

  const positionOf = (text, word) => {
    const lines = text.slice(0, text.indexOf(word)).split('\n');
    return { line: lines.length, column: lines.at(-1).length };
  };
  for (const [name, words] of Object.entries({ index: ['Pair', 'right', 'both', 'second'], 'deep/point': ['Point'] })) {
    const text = lib.read(`typings/${name}.d.ts`);
    const mapFile = path.posix.join('typings', name, '..', /sourceMappingURL=(.*)/.exec(text)[1]);
    const map = new TraceMap(lib.read(mapFile));
    const source = path.posix.relative(path.posix.dirname(mapFile), `src/${name}.ts`);
    for (const word of words) {
      expect(originalPositionFor(map, positionOf(text, word))).toMatchObject({
        source,
        ...positionOf(lib.read(`src/${name}.ts`), word),
      });
    }
  }
});

test('an entry may be named and placed unlike its source, and share it with another', async () => {
  const lib = project({
    'package.json': {
      source: 'src/main.ts',
      types: 'dist/types/index.d.ts',
      exports: {
        '.': { types: './dist/index.d.ts', default: './dist/index.js' },
        './clash': { types: './dist/clash.d.ts', source: './src/other.ts', default: './dist/clash.js' },
      },
      'tsx-pack': { splitEnv: false },
    },
    'src/main.ts': `export * from './index'; export * from './clash'; export * from './clash.mjs'; export { default as logo } from './logo.svg'; export { default as css } from './a.module.css'; export default 1;`,
    'src/env.d.ts': `/// <reference types="tsx-pack/client" />`,
    'src/logo.svg': '<svg xmlns="http://www.w3.org/2000/svg"/>',
    'src/a.module.css': '.a { color: red }',
    'src/index.ts': `export class Inner { private a = 1 }`,
    'src/clash.ts': `export const one = 1;`,
    'src/clash.mts': `export const two = 2;`,
    'src/other.ts': `export const other = 3;`,
  }).link('tsx-pack');
  await lib.build();
  const consumer = consumerOf([lib], {
    'use.cts': `
      import first, { Inner, one, two, logo, css } from 'lib';
      import second, { Inner as Same } from './node_modules/lib/dist/types/index.js';
      import { other } from 'lib/clash';
      ${IS}
      is<[typeof first, typeof second, typeof one, typeof two, typeof other, typeof logo, typeof css.a], [1, 1, 1, 2, 3, string, string]>(true);
      const inner: Inner = new Same();`,
  });
  expect(await typeErrors(consumer, ['use.cts'])).toBe('');
});

test('declarations stay out of the way where outputs lie among the sources', async () => {
  const lib = project({
    'package.json': { main: 'index.js', types: 'index.d.ts', 'tsx-pack': { splitEnv: false, outDir: '.' } },
    'tsconfig.json': {},
    'src/index.ts': `export * from './util';`,
    'src/util.ts': `export const util = 1;`,
    'util.d.ts': `declare const mine: 1;`,
    'use.mts': `import { util } from './index.js'; const one: 1 = util;`,
  });
  await lib.build();
  lib.write({ 'src/util.ts': `export const util = 1, more = 2;` });
  await lib.build();
  expect(lib.read('util.d.ts')).toBe(`declare const mine: 1;`);
  expect(lib.list('.types')).toEqual(['util.d.ts']);
  expect(await typeErrors(lib, ['use.mts'])).toBe('');
});

test.each(COMPILERS)('JavaScript is described by its JSDoc, or by a declaration beside it (%s)', async (compiler) => {
  const lib = project({
    'package.json': {
      exports: { '.': dual('index'), './written': dual('written'), './old': dual('old') },
      'tsx-pack': { splitEnv: false },
    },
    'src/index.js': `
      export { area } from './area.js';
      /** @param {import('./area.js').Size} size */
      export const width = (size) => size.width;`,
    'src/area.js': `
      /** @typedef {{ width: number, height: number }} Size */
      /** @param {Size} size */
      export function area(size) { return size.width * size.height; }`,
    'src/written.js': `export const id = (value) => value;`,
    'src/written.d.ts': `export function id<T>(value: T): T;`,
    'src/old.js': `/** @param {number} n */\nfunction old(n) { return n; }\nmodule.exports = old;`,
  });
  await lib.build('--compiler', compiler);
  const use = `
    import { area, width } from 'lib';
    import { id } from 'lib/written';
    import { default as old } from 'lib/old';
    ${IS}
    is<Parameters<typeof area | typeof width>[0]['height'], number>(true);
    is<typeof id<1>, (value: 1) => 1>(true);
    is<typeof old, (n: number) => number>(true);`;
  const consumer = consumerOf([lib], {
    'use.mts': use,
    'use.cts': `${use}\nimport whole = require('lib/old');\nwhole(1);`,
  });
  expect(await typeErrors(consumer, ['use.mts', 'use.cts'])).toBe('');
  expect(await consumer.node(`return [require('lib/old')(1), (await import('lib/old')).default(2)];`)).toEqual([1, 2]);
});

test('types that need a devDependency get a warning; --no-types skips them', async () => {
  const lib = project({
    'package.json': { devDependencies: { immer: '9' } },
    'src/index.ts': `export type { Draft } from 'immer'; export const a = 1;`,
  }).link('immer');
  expect((await lib.build('--format', 'esm')).output).toMatch(/src\/index\.ts: .*"immer".*devDependenc/);
  await lib.build('--format', 'esm', '--no-types');
  expect(declarationsIn(lib)).toEqual([]);
});

test('--rollupTypes gives one file an entry, also where the `typescript` beside the project is version 7', async () => {
  const lib = project({
    'package.json': { exports: { './a': dual('a'), './b': dual('b') }, 'tsx-pack': { splitEnv: false } },
    'src/a.ts': `import type { Shared } from './shared'; export const a: Shared = { level: 1 };`,
    'src/b.ts': `
      import './augment';
      import type { Options as Hidden } from './options';
      export type { Shared } from './shared';
      export interface Options { outer: true }
      export const b: Level = 1;
      export const hidden = {} as Hidden<2>;`,
    'src/options.ts': `export interface Options<T> { inner: T }`,
    'src/augment.ts': `export {};\ndeclare module './options' { interface Options<T> { parent: Options<T> } }`,
    'src/shared.ts': `export interface Shared { level: number }`,
    'src/globals.d.ts': `declare type Level = 1;`,
    'node_modules/typescript/package.json': { name: 'typescript', version: '7.1.2' },
    'node_modules/typescript/index.js': `exports.version = '7.1.2';`,
  });
  await lib.build('--rollupTypes');
  expect(declarationsIn(lib)).toEqual(['a.d.cts', 'a.d.mts', 'b.d.cts', 'b.d.mts']);
  const consumer = consumerOf([lib], {
    'use.mts': `
      import { a } from 'lib/a';
      import { b, hidden, type Options, type Shared } from 'lib/b';
      ${IS}
      is<[typeof a, typeof b, keyof Options, typeof hidden.parent.inner], [Shared, 1, 'outer', 2]>(true);`,
  });
  expect(await typeErrors(consumer, ['use.mts'])).toBe('');
});

test('the stage loads neither TypeScript nor Babel', async () => {
  const loaded = await project().node(`
    require(${JSON.stringify(path.join(REPO, 'dist/stages/declare'))});
    return Object.keys(require.cache).filter((file) => /node_modules.(typescript|@babel|rollup)/.test(file));`);
  expect(loaded).toEqual([]);
});
