import { project } from '../support/project';

const nested = (depth) => `export const deep = ${'['.repeat(depth)}1${']'.repeat(depth)};`;

test('a module at the limits builds', async () => {
  const lib = project({ 'src/index.ts': `${nested(500)}\nexport const text = '${'('.repeat(2000)}';` });
  await lib.build('-f', 'cjs');
  const use = `const { deep, text } = require('./dist'); return [deep.flat(Infinity), text.length]`;
  expect(await lib.node(use, { env: { NODE_ENV: 'production' } })).toEqual([[1], 2000]);
});

test.each([
  [
    'nesting in TypeScript',
    { 'src/index.ts': `\n${nested(100_000)}` },
    'src/index.ts:2: nests brackets more than 500 deep.',
  ],
  [
    'nesting in JSON',
    { 'src/index.js': `import './a.json';`, 'src/a.json': '['.repeat(501) + ']'.repeat(501) },
    'src/a.json:1: nests',
  ],
  ['size', { 'src/index.ts': Buffer.alloc(33e6, ' ') }, 'src/index.ts: is 33 MB, and a module may be at most 32 MB.'],
  ['an endless expression', { 'src/index.js': `export const f = (a) => a${' + a'.repeat(20_000)};` }, 'too deeply'],
])('past the limit on %s, the build is refused', async (_, files, message) => {
  expect(await project(files).fail('build')).toContain(message);
});
