import fs from 'node:fs';
import { project } from '../../support/project';
import { DEPENDENCY, IS, consumerOf, declarationsIn, dual, typeErrors } from './consumer';

const installed = (name, manifest, files) =>
  Object.fromEntries(
    Object.entries({ 'package.json': { name, version: '1.0.0', ...manifest }, ...files }).map(([file, content]) => [
      `node_modules/${name}/${file}`,
      content,
    ]),
  );
const SETTINGS = { splitEnv: false, minify: false };
const TSCONFIG = { compilerOptions: { strict: true, lib: ['es2020'], types: [], esModuleInterop: true } };
const textOf = (lib) =>
  declarationsIn(lib)
    .map((file) => lib.read(`dist/${file}`))
    .join('\n');

test.each([[[]], [['--rollupTypes']]])('inlined packages bring their types %j', async (flags) => {
  const lib = project({
    ...DEPENDENCY,
    ...installed(
      'named',
      {},
      {
        'index.js': 'exports.twice = (n) => n * 2;',
        'index.d.ts': `
        import type { Wrapped } from 'dep';
        import type { Deep } from 'transitive';
        export declare const twice: (n: number) => number;
        export type Both = Wrapped<Deep>;`,
      },
    ),
    ...installed('transitive', { types: 'lib/main.d.ts' }, { 'lib/main.d.ts': `export type Deep = 'deep';` }),
    ...installed('old', {}, { 'index.js': 'module.exports = () => ({ level: 1 });' }),
    ...installed(
      '@types/old',
      {},
      {
        'index.d.ts': `import { Result } from './result';\ndeclare function old(): Result;\nexport = old;`,
        'result.d.ts': 'export interface Result { level: 1 }',
      },
    ),
    ...installed('blocked', {}, { 'index.js': '', 'index.d.ts': `declare module 'blocked' { type Block = 'block' }` }),
    '../private/package.json': {
      name: '@acme/private',
      private: true,
      type: 'module',
      exports: { './shapes': './src/shapes.ts' },
    },
    '../private/src/shapes.ts': `import { size } from './size.js'; export interface Shape { size: typeof size }`,
    '../private/src/size.ts': `export const size = 3;`,
    'tsconfig.json': TSCONFIG,
    'package.json': {
      exports: dual('index'),
      dependencies: { dep: '1' },
      devDependencies: { named: '1', old: '1', '@acme/private': '*' },
      'tsx-pack': { ...SETTINGS, inline: ['named', 'old', 'blocked', '@acme/*'] },
    },
    'src/index.ts': `
      /// <reference types="blocked" />
      import whole from 'named';
      export { twice, type Both } from 'named';
      export { default as old } from 'old';
      export type { Shape } from '@acme/private/shapes';
      export type { Block } from 'blocked';
      export const again: typeof whole.twice = whole.twice;`,
  });
  fs.mkdirSync(lib.path('node_modules/@acme'));
  fs.symlinkSync(lib.path('../private'), lib.path('node_modules/@acme/private'), 'junction');
  expect((await lib.build(...flags)).output).not.toContain('warning');
  const use = `
    import { twice, again, old, type Block, type Both, type Shape } from 'lib';
    ${IS}
    is<ReturnType<typeof twice | typeof again>, number>(true);
    is<[Both['value'], Shape['size'], Block, ReturnType<typeof old>['level']], ['deep', 3, 'block', 1]>(true);`;
  expect(
    await typeErrors(consumerOf([lib], { ...DEPENDENCY, 'use.mts': use, 'use.cts': use }), ['use.mts', 'use.cts']),
  ).toBe('');
  expect(textOf(lib)).toMatch(/from ['"]dep['"]/);
  if (flags.length === 0) expect(declarationsIn(lib)).toContain('_/@acme/private/src/size.d.mts');
});

test('under node16, both formats import packages validly, and nothing that is only for the build ships', async () => {
  const declared =
    'export interface Options { size: 1 }\nexport declare const value: 2;\nexport default class Main { main: 3 }';
  const packages = {
    ...DEPENDENCY,
    'node_modules/dep/data.json': { n: 1 },
    'node_modules/dep/sub/index.d.ts': 'export type Sub = 4;',
    ...installed('modern', { type: 'module', exports: './index.js' }, { 'index.js': '', 'index.d.ts': declared }),
    ...installed('strict', { exports: { import: './index.mjs' } }, { 'index.mjs': '', 'index.d.mts': declared }),
  };
  const lib = project({
    ...packages,
    ...installed('secret', { private: true }, { 'index.d.ts': 'export type Secret = 1;' }),
    'tsconfig.json': { ...TSCONFIG, include: ['src', 'types'] },
    'package.json': {
      exports: {
        '.': dual('index'),
        './lacking': { types: './dist/lacking.d.ts' },
        './globals': { types: './dist/globals.d.ts' },
      },
      dependencies: { dep: '1', modern: '1', strict: '1', secret: '1' },
      'tsx-pack': SETTINGS,
    },
    'src/index.ts': `
      import 'modern';
      import Main, { type Options } from 'modern';
      import { value, type Options as Again } from 'modern';
      import type { Plugins } from 'dep';
      export { value as passed } from 'modern';
      export type { Options as Strict } from 'strict';
      export type { Sub } from 'dep/sub';
      export { default as note } from './note.json' with { type: 'text' };
      export type All = [Main['main'], Options['size'], Again['size'], typeof value, import('strict').Options['size'], Needed];
      export type Plugin = keyof Plugins;`,
    'src/note.json': '{}',
    'src/lacking.d.ts': `export type { Secret } from 'secret';`,
    'src/globals.d.ts': `declare const __FLAG__: 5;\ndeclare module '*.mine' { const mine: 1; export default mine; }`,
    'types/build.d.ts': `
      import { Gone } from '../src/index';
      declare module 'dep' { interface Plugins { ours: 1 } }
      declare module 'modern' { export function onlyForOurBuild(gone: Gone): void }
      declare global { type Needed = 6; interface Window { onlyForOurBuild: 1 } }`,
  });
  const { output } = await lib.build();
  expect(output).toMatch(/src\/lacking\.d\.ts: .*"secret".* it is private\.\n.*"inline": \["secret"\]/);
  expect(textOf(lib)).not.toMatch(/onlyForOurBuild|Gone/);
  expect(lib.read('dist/globals.d.ts')).toBe(lib.read('src/globals.d.ts'));
  const use = `
    /// <reference types="lib/globals" />
    import { passed, note, type All, type Plugin, type Strict, type Sub } from 'lib';
    ${IS}
    const two: 2 = passed;
    is<[All, Strict['size'], Sub, Plugin, typeof note, typeof __FLAG__], [[3, 1, 1, 2, 1, 6], 1, 4, 'ours', string, 5]>(true);`;
  const consumer = consumerOf([lib], { ...packages, 'use.mts': use, 'use.cts': use });
  for (const file of ['use.mts', 'use.cts']) expect(await typeErrors(consumer, [file])).toBe('');
});

test('where rolling up would change a meaning, the files stay separate and the build says why', async () => {
  const lib = project({
    'tsconfig.json': TSCONFIG,
    'package.json': { exports: dual('index').import, 'tsx-pack': SETTINGS },
    'src/index.ts': `export type { Item } from './both'; export const a = 1;`,
    'src/both.d.ts': `import { Item } from './item';\ndeclare const Item: 1;\nexport { Item };`,
    'src/item.ts': `export interface Item { id: 1 }`,
  });
  expect((await lib.build('--rollupTypes')).output).toMatch(/src\/both\.d\.ts: .*separate files, because "Item" is/);
  expect(declarationsIn(lib)).toEqual(['both.d.mts', 'index.d.mts', 'item.d.mts']);
});
