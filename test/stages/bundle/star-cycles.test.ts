import fc from 'fast-check';
import { project } from '../../support/project';

test('in any cycle of export *, each module has the names that Node gives it', async () => {
  const module = fc.record({ stars: fc.uniqueArray(fc.nat(4), { maxLength: 3 }), hides: fc.boolean() });
  const graphs = fc.sample(fc.array(module, { minLength: 5, maxLength: 5 }), { seed: 12, numRuns: 12 });
  const files = graphs.flatMap((modules, graph) =>
    modules.map(({ stars, hides }, at) => [
      `src/g${graph}m${at}.mjs`,
      [
        ...stars.map((to) => `export * from './g${graph}m${to}.mjs';`),
        `export const own${at} = ${at};`,
        hides ? `export { shared as 'a name' } from './shared.mjs';` : '',
      ].join('\n'),
    ]),
  );
  const lib = project({
    'package.json': { exports: './dist/index.mjs' },
    ...Object.fromEntries(files),
    'src/shared.mjs': `export const shared = 'shared';`,
    'src/index.mjs': files.map(([file], at) => `export * as n${at} from '../${file}';`).join('\n'),
  });
  expect((await lib.build('-i', 'src/index.mjs')).stderr).toBe('');
  const [built, source] = await lib.node(`return [await import('./dist/index.mjs'), await import('./src/index.mjs')];`);
  expect(built).toEqual(source);
});

test('a cycle of export * that takes in a package keeps its names, and is warned of only in a single file', async () => {
  const lib = project({
    'package.json': { exports: './dist/index.mjs', dependencies: { dep: '1' } },
    'node_modules/dep/index.js': `exports.c = 1;`,
    'src/index.js': `export * as a from './a.js';\nexport * as x from './x.js';\nexport * as y from './y.js';`,
    'src/a.js': `export * from './b.js';\nexport * from 'dep';`,
    'src/b.js': `export const b = 1;\nexport * from './a.js';`,
    'src/x.js': `export * from './y.js';\nexport const x = 1;`,
    'src/y.js': `export * from './x.js';\nexport const y = 1;`,
  });
  expect((await lib.build()).stderr).toBe('');
  const both = { x: 1, y: 1 };
  expect(await lib.node(`return import('./dist/index.mjs');`)).toMatchObject({ a: { b: 1, c: 1 }, x: both, y: both });
  lib.write({ 'package.json': { name: 'lib', dependencies: { dep: '1' } } });
  const { output } = await lib.build('-f', 'umd', '--no-minify');
  expect(output.match(/src\S+(?=: this export \* leads back here)/g).sort()).toEqual(['src/a.js:1:1', 'src/b.js:2:1']);
});
