import { gzipSync } from 'node:zlib';
import { parse } from 'acorn';
import { everywhere, project } from '../../support/project';

test('loose ES5 iterates exactly', async () => {
  const lib = project({
    'package.json': { peerDependencies: { react: '*' } },
    'node_modules/react/index.js': `exports.useState = (value) => [value, 'set'];`,
    'src/index.js': `
      import { useState } from 'react';
      export const useCount = () => { const [count, set] = useState(1); return [count, set]; };
      class Base { get kind() { return 'base'; } static make() { return new this(); } }
      class Child extends Base { #own = 1; get kind() { return super.kind + this.#own; } }
      export function run() {
        const log = [];
        function* count(name) { try { for (let n = 0; ; n++) yield n; } finally { log.push(name); } }
        const [zero, one] = count('destructured');
        for (const n of count('left')) if (n > 1) break;
        try { for (const n of count('thrown')) throw n; } catch {}
        const [[key, value]] = new Map([['k', 'v']]), [first, ...rest] = new Set([1, 2, 3]), [emoji, none] = '😀';
        for (const letter of 'a😀') log.push(letter);
        const spread = [[...new Set([1, 1, 2])], [0, ...'a😀'], Math.max(...new Map([[4, 0]]).keys())];
        return [zero, one, key, value, first, rest, emoji, none ?? 'none', spread, log, Child.make().kind, { ...{ key }, value }, useCount()];
      }`,
  });
  lib.write({ 'source.mjs': lib.read('src/index.js') });
  expect((await lib.build('--legacy', 'loose')).stderr).toBe('');
  const expected = await lib.node(`return (await import('./source.mjs')).run()`);
  expect(await lib.inEachBuild('lib.run()')).toEqual(everywhere(expected));
  expect(lib.read('dist/lib.esm.js')).not.toContain('slicedToArray(_useState');
  expect(() => parse(lib.read('dist/lib.cjs.production.min.js'), { ecmaVersion: 5 })).not.toThrow();
});

test('a loose class runs an accessor of its parent on itself', async () => {
  const lib = project({
    'src/index.js': `
      class Box { own = 1; get size() { return this.own; } set size(n) { this.own = n; } }
      class Crate extends Box { get size() { return super.size + 1; } set size(n) { super.size = n * 2; } }
      export const run = () => { const crate = new Crate(); return [crate.size, (crate.size = 5), crate.own]; };`,
  });
  await lib.build('--legacy', 'loose');
  expect(await lib.inEachBuild('lib.run()')).toEqual(everywhere([2, 5, 10]));
});

test('a loose class needs no helper, and legacy: true stays exact beside it', async () => {
  const lib = project({
    'package.json': { 'tsx-pack': { legacy: { production: 'loose', default: true } } },
    'src/index.js': `export class Lamp { on() { return typeof this.watts === 'object'; } }`,
  });
  await lib.build('-f', 'cjs', '--no-sourcemap');
  expect(gzipSync(lib.read('dist/lib.cjs.production.min.js')).length).toBeLessThan(190);
  expect(await lib.node(`return Object.keys(require('./dist/lib.cjs.development.js').Lamp.prototype)`)).toEqual([]);
});

test('a decorator in JavaScript is told its remedy', async () => {
  const lib = project({ 'src/index.js': `const mark = (value) => value;\nexport class Box { @mark open() {} }` });
  expect(await lib.fail('build', '-f', 'esm')).toMatch(
    /src\/index\.js:2:\d+: uses a decorator[^]*Rename the file to \.ts[^]*@babel\/plugin-proposal-decorators/,
  );
});

const BUILT_IN_CHILDREN = `
  import { AsyncLocalStorage } from 'node:async_hooks';
  const Base = typeof AbortController === 'undefined' ? Object : AbortController;
  export class Bus extends EventTarget { heard = []; }
  class Loud extends Bus { send(event) { return super.dispatchEvent(event); } }
  class Ping extends Event { constructor() { super('ping'); } }
  class Link extends globalThis.URL { static #home = 'a:b'; static home() { return new this(Link.#home); } }
  class Stop extends Base {}
  class Store extends AsyncLocalStorage {}
  class Oops extends Error {}
  export function run() {
    const bus = new Loud(), store = new Store(), oops = new Oops('no');
    bus.addEventListener('ping', (event) => bus.heard.push(event instanceof Ping));
    bus.send(new Ping());
    return [bus.heard, Link.home().href, new Stop().signal.aborted, store.run(1, () => store.getStore()), oops instanceof Oops, oops.message];
  }`;

test('a loose class extends the built-in ones that Node writes in JavaScript', async () => {
  const lib = project({ 'src/index.js': BUILT_IN_CHILDREN });
  await lib.build('--legacy', 'loose', '--target', 'node');
  const expected = [[true], 'a:b', false, 1, true, 'no'];
  expect(await lib.inEachBuild('lib.run()')).toEqual(everywhere(expected));
  const withoutConstruct = `const lib = require('./dist/lib.cjs.development.js'); delete Reflect.construct; return lib.run()`;
  expect(await lib.node(withoutConstruct)).toEqual(expected);
});

test('a class that loose mode does not lower keeps its parent', async () => {
  const lib = project({ 'src/index.js': BUILT_IN_CHILDREN });
  await lib.build('--loose', '--syntax', 'es2017', '--target', 'node');
  expect(await lib.inEachBuild('Object.getPrototypeOf(lib.Bus) === EventTarget')).toEqual(everywhere(true));
  expect(lib.read('dist/lib.esm.js')).not.toContain('wrapNativeSuper');
});

test('a loose template calls toString, unless its value has a valueOf', async () => {
  const lib = project({ 'src/index.js': 'export const label = (id) => `id-${id}`;' });
  await lib.build('--legacy', 'loose');
  const values = `[{ toString: () => 'text' }, { toString: () => 'text', valueOf: () => 1 }]`;
  expect(await lib.inEachBuild(`${values}.map(lib.label)`)).toEqual(everywhere(['id-text', 'id-1']));
});
