import { everywhere, project } from '../../support/project';

test('an object keeps what its valueOf or toString needs, in own and in bundled code', async () => {
  const lib = project({
    'node_modules/clock/package.json': { name: 'clock', version: '1.0.0', type: 'module', main: 'index.js' },
    'node_modules/clock/index.js': `const clock = { n: 9, valueOf: function () { return this.n; } }; export const nine = +clock;`,
    'src/hidden.js': `const Object = 1; const ten = { n: 10, valueOf() { return this.n; } }; export const hidden = ten * Object;`,
    'src/index.js': `
      import { nine } from 'clock';
      import { hidden } from './hidden.js';
      const own = { n: 1, valueOf() { return this.n; } };
      const given = { n: 2 };
      given.valueOf = function () { return this.n; };
      const base = { valueOf() { return this.n; } };
      const spread = { ...base, n: 3 };
      const heir = { __proto__: base, n: 4 };
      const name = 'valueOf';
      const computed = { n: 5, [name]() { return this.n; } };
      const key = { n: 'six', toString() { return this.n; } };
      const parse = (n) => { const local = { n, toString() { return String(this.n); } }; return +local; };
      const unused = { toString: () => 'never wanted' };
      export const all = [+own, +given, +spread, +heir, +computed, { six: 6 }[key], parse(7), 8 /{ valueOf: () => 1 }, nine, hidden];`,
  });
  await lib.build('--inline', 'clock');
  expect(await lib.inEachBuild('lib.all')).toEqual(everywhere([1, 2, 3, 4, 5, 6, 7, 8, 9, 10]));
  expect(lib.read('dist/lib.esm.js')).not.toContain('never wanted');
});

test('code that only calls toString is left as it is', async () => {
  const lib = project({
    'src/index.js': `export const show = (a) => ({ ...a, text: a.toString(), call: a.toString });`,
  });
  await lib.build('-f', 'esm');
  expect(lib.read('dist/lib.esm.js')).not.toContain('Object(');
});
