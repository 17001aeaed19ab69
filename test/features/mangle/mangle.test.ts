import fs from 'node:fs';
import path from 'node:path';
import { TraceMap, originalPositionFor } from '@jridgewell/trace-mapping';
import { REPO, everywhere, project } from '../../support/project';

const stored = (lib, file = 'mangle.json') => JSON.parse(lib.read(file).replace('\uFEFF', '')).props.props;

const SOURCE = `
declare const __DEV__: boolean;
import * as other from './other';
const mark = (_target: object, _key: string) => {};
class Base {
  _method() { return 1; }
}
export class Box extends Base {
  static _count = 2;
  @mark _field = 3;
  get _getter() { return this._field; }
  _method() { return super._method() + 10; }
}
export const _exported = 4;
export function run() {
  const _short = 5;
  const object: any = { _short, '_quoted': 6, _kept: 7, _named: 8, _a: 9, _annotated: 10, _dropped: 0 };
  const { _dropped, _absent = 11, ...rest } = object;
  const name = '_named';
  if (__DEV__) object._devOnly = 1;
  (globalThis as any)._shared = 12;
  return [
    new Box()._method(), Box._count, new Box()._getter, other._linked, object._short, object['_quoted'], object._kept,
    object[name], object._a, object[/*@__KEY__*/ '_annotated'], _absent, (globalThis as any)['_sha' + 'red'],
    '_short' in object, object.hasOwnProperty('_quoted'), Object.keys(rest).length, object?._short, _dropped,
  ];
}
export const make = () => ({ _secret: 'shared' });`;
const RESULT = [11, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, true, true, 6, 5, 0];
const FILES = {
  'package.json': { mangle: { regex: '^_', reserved: ['_kept'] } },
  'tsconfig.json': { compilerOptions: { target: 'es2022', experimentalDecorators: true } },
  'src/index.ts': SOURCE,
  'src/other.ts': 'export const _linked = 4;',
};

test.each([[[]], [['--minifier', 'oxc']], [['--legacy']]])(
  'mangled code behaves like its source, with %j',
  async (flags) => {
    const lib = project(FILES);
    await lib.build(...flags);
    const names = stored(lib);
    expect(Object.keys(names).sort().join(' ')).toBe(
      '$_absent $_annotated $_count $_devOnly $_dropped $_field $_getter $_method $_quoted $_secret $_short',
    );
    expect(await lib.inEachBuild('[lib.run(), lib._exported, lib.make()]')).toEqual(
      everywhere([RESULT, 4, { [names.$_secret]: 'shared' }]),
    );

    const file = 'dist/lib.cjs.production.min.js';
    const lines = lib.read(file).split(`${names.$_secret}:`)[0].split('\n');
    const place = { line: lines.length, column: lines.at(-1).length };
    expect(originalPositionFor(new TraceMap(lib.read(`${file}.map`)), place)).toMatchObject({
      source: '../src/index.ts',
      line: SOURCE.split('\n').length,
      column: SOURCE.split('\n').at(-1).indexOf('_secret'),
    });
  },
);

test('entries and profiles agree, and new names are added to the file without changing the rest', async () => {
  const before = `\uFEFF{\r\n\t"help": [1,   2],\r\n\t"minify": { "mangle": { "properties": { "regex": "^_[^_]" } } },\r\n\t"props": {\r\n\t\t"cname": 6,\r\n\t\t"props": {\r\n\t\t\t"$_gone": "_a",\r\n\t\t\t"$_pinned": "__p"\r\n\t\t}\r\n\t}\r\n}`;
  const lib = project({
    'package.json': {
      minify: 'names.json',
      'tsx-pack': {
        profiles: { a: { entry: 'src/a.js', outDir: 'dist/a' }, b: { entry: 'src/b.js', outDir: 'dist/b' } },
      },
    },
    'names.json': before,
    'src/a.js': 'export const make = () => ({ _first: 1, _value: 2, _pinned: 3, __html: 4 });',
    'src/b.js': 'export const read = (object) => [object._value, object._other];',
  });
  const build = () => lib.build('--profile', 'all', '--format', 'cjs');
  const use = `const made = require('./dist/a').make(); return [made, require('./dist/b').read(made)];`;
  await build();
  const added = (...pairs) => before.replace('"__p"', (last) => [last, ...pairs].join(',\r\n\t\t\t'));
  expect(lib.read('names.json')).toBe(added('"$_value": "_b"', '"$_first": "_c"', '"$_other": "_d"'));
  expect(await lib.node(use)).toEqual([{ _c: 1, _b: 2, __p: 3, __html: 4 }, [2, null]]);

  lib.write({ 'src/a.js': 'export const make = () => ({ _early: 1, _value: 2 });' });
  await build();
  expect(stored(lib, 'names.json')).toMatchObject({ $_first: '_c', $_early: '_e' });
  expect(await lib.node(use)).toEqual([{ _e: 1, _b: 2 }, [2, null]]);
});

test('without a pattern, built-in names stay; --no-mangle keeps all', async () => {
  const lib = project({
    'mangle.json': { minify: { mangle: { properties: true } } },
    'src/index.js': 'export const value = { ourOwnThing: [1].concat(2).length, className: 1 };',
  });
  const load = `return (await import('./dist/lib.esm.js')).value`;
  await lib.build('--format', 'esm');
  expect(await lib.node(load)).toEqual({ _a: 2, className: 1 });
  await lib.build('--format', 'esm', '--no-mangle');
  expect(await lib.node(load)).toEqual({ ourOwnThing: 2, className: 1 });
});

test.each([
  ['{ "props": { "props": { "$_long": "_a", } } }', 'mangle.json:1:41: is not valid JSON'],
  ['{ "props": { "props": { "$_long": "a b" } } }', 'that is no property name'],
  ['{ "minify": { "regex": "(" } }', 'mangle.json: "regex" is no pattern'],
  [
    '{ "props": { "props": { "$_long": "x" } } }',
    'src/index.js: uses a property name that mangling gives to another: x (for _long)',
  ],
])('%s stops the build, and stays as it is', async (text, message) => {
  const lib = project({
    'package.json': { mangle: { regex: '^_' } },
    'mangle.json': text,
    'src/index.js': 'export const a = { _long: 1, _fresh: 2, x: 3 };',
  });
  expect(await lib.fail('build', '--format', 'esm')).toContain(message);
  expect(lib.read('mangle.json')).toBe(text);
});

/** A package as the registry ships it, without what was built. */
function staged(folder) {
  const lib = project();
  const from = path.join(REPO, 'node_modules', folder);
  fs.cpSync(from, lib.root, { recursive: true, filter: (file) => file !== path.join(from, 'dist') });
  return lib;
}

test("preact's hooks build from their package.json, and work with the published preact", async () => {
  const lib = staged('preact/hooks').link('preact', 'jsdom');
  // The package leaves out its mangle.json. These are the names that hooks share with preact's own build.
  const shared = {
    _diff: '__b',
    _render: '__r',
    _commit: '__c',
    _root: '__',
    _hook: '__h',
    _catchError: '__e',
    _skipEffects: '__s',
    _component: '__c',
    _children: '__k',
    _parent: '__',
    _parentDom: '__P',
    _renderCallbacks: '__h',
    _vnode: '__v',
    _force: '__e',
    _id: '__c',
    _defaultValue: '__',
    _mask: '__m',
  };
  const props = Object.fromEntries(Object.entries(shared).map(([name, short]) => [`$${name}`, short]));
  await lib.write({ 'mangle.json': { props: { props } } }).build();
  expect(lib.read('dist/hooks.mjs')).not.toMatch(/\._pendingEffects\.some/);
  const use = (preact, hooks) => `
    const { h, render, createContext } = ${preact};
    const { useState, useContext, useLayoutEffect, useMemo, useId } = ${hooks};
    globalThis.document = new (require('jsdom').JSDOM)('').window.document;
    const Theme = createContext('dark');
    function Counter() {
      const [count, setCount] = useState(0);
      useLayoutEffect(() => setCount(21), []);
      return h('p', { id: useId() }, useContext(Theme), useMemo(() => count * 2, [count]));
    }
    render(h(Counter), document.body);
    await new Promise(setImmediate);
    return document.body.innerHTML;`;
  for (const script of [
    use(`require('preact')`, `require('./dist/hooks.js')`),
    use(`require('preact')`, `require('./dist/hooks.umd.js')`),
    use(`await import('preact')`, `await import('./dist/hooks.mjs')`),
  ]) {
    expect(await lib.node(script, { env: { NODE_ENV: 'production' } })).toBe('<p id="P0-0">dark42</p>');
  }
});

test('goober builds from its package.json, and works as the published one does', async () => {
  const lib = staged('goober');
  await lib.build();
  const use = (load) =>
    lib.node(
      `const { css, extractCss } = ${load}; return [css\`color: red; &:hover { top: \${1}px; }\`, extractCss()];`,
    );
  const expected = await use(`require(${JSON.stringify(require.resolve('goober'))})`);
  expect(expected[1]).toContain(':hover{top:1px;}');
  expect(await use(`require('goober')`)).toEqual(expected);
  expect(await use(`await import('goober')`)).toEqual(expected);
});
