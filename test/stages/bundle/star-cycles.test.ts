import { project } from '../../support/project';

test('a cycle of export * is warned of where it can lose names, and only there', async () => {
  const lib = project({
    'package.json': { exports: './dist/index.mjs' },
    'src/index.js': `export * as a from './a.js';\nexport * as x from './x.js';\nexport * as y from './y.js';`,
    'src/a.js': `export * from './b.js';\nexport * from './c.js';`,
    'src/b.js': `export const b = 1;\nexport * from './a.js';`,
    'src/c.js': `export const c = 1;`,
    'src/x.js': `export * from './y.js';\nexport const x = 1;`,
    'src/y.js': `export * from './x.js';\nexport const y = 1;`,
  });
  const { output } = await lib.build();
  expect(output.match(/src\S+(?=: this export \* leads back here)/g).sort()).toEqual(['src/a.js:1:1', 'src/b.js:2:1']);
  const both = { x: 1, y: 1 };
  expect(await lib.node(`const { x, y } = await import('./dist/index.mjs'); return [x, y];`)).toEqual([both, both]);
});
