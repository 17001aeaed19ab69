import { project } from '../../support/project';

test('in ES5, a destructuring assignment at the end of a sequence keeps its value', async () => {
  const lib = project({
    'package.json': { exports: './dist/index.mjs' },
    'src/index.js': `export function run(log) {
      let a, b;
      const values = [(log(), ({ p: a } = { p: 1 })), (log(), ([b] = [2, 3]))];
      return [values, a, b];
    }`,
  });
  await lib.build('--legacy');
  expect(await lib.node(`return (await import('./dist/index.mjs')).run(() => {});`)).toEqual([
    [{ p: 1 }, [2, 3]],
    1,
    2,
  ]);
});
