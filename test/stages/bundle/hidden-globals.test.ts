import { project } from '../../support/project';

/** Runs a script where there is no `require`, among the given globals. */
const inScope = (file, globals) => `
  const scope = require('node:vm').createContext({ URL, ...${globals} });
  require('node:vm').runInContext('self = this;' + require('node:fs').readFileSync('${file}', 'utf8'), scope);
  const { lib } = scope;`;

test("no variable of the sources hides a global from the linker's own code", async () => {
  const lib = project({
    'src/names.js': `
      export const Array = () => 'mine', Object = 1, Symbol = 2, Promise = 3;
      export let location = { href: 'mine' };`,
    'src/old.cjs': `exports.x = 1;`,
    'src/lazy.js': `export const z = 4;`,
    'src/index.js': `
      import * as old from './old.cjs';
      export * from './names.js';
      export const keys = () => Object.keys(old).sort();
      export const url = import.meta.url;
      export function inner(location, __filename) { return [import.meta.url, location, __filename]; }
      export const load = (Promise) => import('./lazy.js').then(({ z }) => [z, Promise]);`,
  });
  await lib.build('-f', 'cjs,esm,umd', '--no-minify', '--no-types');
  const probe = `[lib.keys(), lib.Array(), lib.location.href, lib.url, lib.inner(1, 2), await lib.load(5)]`;
  const expected = (url) => [['default', 'x'], 'mine', 'mine', url, [url, 1, 2], [4, 5]];
  const loads = ['./dist/index.js', './dist/lib.umd.development.js'].map((file) => `require('${file}')`);
  const inNode = await lib.node(`
    const all = [];
    for (const lib of [${loads}, await import('./dist/lib.esm.js')]) all.push(${probe});
    return all;`);
  expect(inNode).toEqual(Array(3).fill(expected(expect.stringMatching(/^file:.*\/dist\/lib\./))));
  const inWorker = inScope('dist/lib.umd.development.js', `{ location: { href: 'https://example.test/lib.js' } }`);
  expect(await lib.node(`${inWorker} return ${probe};`)).toEqual(expected('https://example.test/lib.js'));
});

test('a global may have any name, in IIFE as in UMD', async () => {
  const lib = project({
    'package.json': { peerDependencies: { a: '1', b: '1', c: '1' } },
    'src/index.js': `import { a } from 'a'; import { b } from 'b'; import { c } from 'c'; export const all = [a, b, c];`,
  });
  const globals = 'a=my-lib,b=Kit.date-utils.core,c=3d';
  await lib.build('-f', 'iife,umd', '--no-minify', '--no-types', '--globals', globals);
  const given = `{ 'my-lib': { a: 1 }, Kit: { 'date-utils': { core: { b: 2 } } }, '3d': { c: 3 } }`;
  const runs = ['iife', 'umd'].map(
    (one) => `{ ${inScope(`dist/lib.${one}.development.js`, given)} all.push(...lib.all); }`,
  );
  expect(await lib.node(`const all = []; ${runs.join('')} return all;`)).toEqual([1, 2, 3, 1, 2, 3]);
});

test('export * takes no names from a JSON module', async () => {
  const lib = project({
    'package.json': { dependencies: { data: '1' } },
    'node_modules/data/package.json': { name: 'data' },
    'node_modules/data/far.json': { far: 1 },
    'src/near.json': { near: 2 },
    'src/index.mjs': `
      export * from 'data/far.json' with { type: 'json' };
      export * from './near.json' with { type: 'json' }
      export * as whole from 'data/far.json' with { type: 'json' }
      export * as own from './near.json' with { type: 'json' };`,
  });
  await lib.build('-i', 'src/index.mjs', '--no-minify', '--no-types');
  const [expected, ...built] = await lib.node(
    `return [await import('./src/index.mjs'), require('./dist/index.js'), await import('./dist/lib.esm.js')];`,
  );
  expect(expected).toEqual({ own: { default: { near: 2 } }, whole: { default: { far: 1 } } });
  expect(built).toEqual([expected, expected]);
});
