import { parseAst } from 'rollup/parseAst';
import { Loading } from '../../../dist/stages/bundle/purity/loading';
import { project } from '../../support/project';

const STATE = `
  import { create, store } from 'package';
  const list = [], table = new Map(), config = { nested: {} }, secrets = new WeakMap();
  let count = 0, later;
  class Registry { items = []; put(item) { this.items.push(item); return item; } peek() { return this.items[0]; } }
  const registry = new Registry();
  const define = (name) => (table.set(name, 1), name);
  const curry = (f) => (a) => (b) => f(a, b);`;

/** Whether `f()` may be marked, given the definition of `f`. */
function isClean(definition) {
  const code = `${STATE}\n${definition};\nconst value = f();`;
  const { scope } = new Loading(new Map()).load({ fileName: 'a.js', code, ast: parseAst(code) });
  return scope.source.verdicts.get(code.lastIndexOf('f()'));
}

test('a call that writes outside itself is told from one that does not', () => {
  const writers = [
    'const f = () => count++',
    'const f = () => { [count] = [1]; }',
    'const f = () => (later ??= {})',
    'const f = () => define("a")',
    'const f = () => ["a"].map(define)',
    'const f = () => Array.from(["a"], define)',
    'const f = define.bind(null, "a")',
    'const f = () => define.apply(null, ["a"])',
    'const f = curry((a, b) => list.push(a))(1)',
    'const f = () => registry.put(1)',
    'const f = () => { const { nested } = config; nested.a = 1; }',
    'const f = () => { const copy = { ...config }; copy.nested.a = 1; }',
    'const f = () => { for (const one of [config]) delete one.a; }',
    'const f = () => { let at = {}; while (at) { at.a = 1; at = config; } }',
    'const f = () => { { let count = 0; } count = 1; }',
    'const f = (target = config) => Object.assign(target, { a: 1 })',
    'const f = () => Object.values(config).forEach((one) => { one.a = 1; })',
    'const f = () => Array.prototype.push.call(list, 1)',
    'class Base { constructor() { list.push(this); } } class Child extends Base {} const f = () => new Child()',
    'class Counted { id = count++; } const f = () => new Counted()',
    'const ids = { get next2() { return count++; } }; const f = () => ids.next2',
    'const f = () => { ({ set a(value) { count = value; } }).a = 1; }',
    'function f() { f.calls = 1; }',
    'function f(node = {}) { node.seen = true; if (count) f(config); }',
    'const f = () => { globalThis.ready = true; }',
    'const f = () => { console.log("made"); }',
    'const f = () => setInterval(() => {}, 9)',
    'const f = () => { store.dispatch(1); }',
    'const f = () => ((decorate) => decorate(class {}))(create())',
    'const f = () => later()',
    'const f = () => new Promise(() => count++)',
    'const f = async () => { await 1; count++; }',
    'const f = () => secrets.set(config, 1)',
  ];
  const others = [
    'const f = () => ({ list, size: table.size, first: table.get("a") })',
    'const f = () => { const made = []; for (let i = 0; i < 3; i++) made.push(i); return made.map((n) => n * 2); }',
    'const f = () => { let count = 0; count++; return () => list.push(count); }',
    'const f = () => { const own = new Registry(); own.put(1); return own; }',
    'const f = () => registry.peek()',
    'const f = () => Object.freeze(Object.assign({}, config))',
    'const f = () => create(() => count++).extend({})',
    'const f = curry((a, b) => a + b)(1)',
    'const fill = (target) => { target.a = 1; return target; }; const f = () => fill({})',
    'class Failure extends Error { constructor() { super("a"); this.code = 1; } } const f = () => new Failure()',
    'function Point() { this.x = 1; secrets.set(this, 1); } const f = () => new Point()',
    'const f = (n) => (n ? n * f(n - 1) : "a".toUpperCase())',
  ];
  expect(writers.filter(isClean)).toEqual([]);
  expect(others.filter((one) => !isClean(one))).toEqual([]);
});

test('a call that would take too long to follow is taken to write', () => {
  const levels = Array.from({ length: 60 }, (_, n) => `const g${n} = () => [g${n + 1}(), g${n + 1}()];`);
  expect(isClean(`${levels.join('\n')} const g60 = () => 1, f = g0`)).toBe(false);
});

/** Bundles `consumer.mjs` as an application would, and gives each bundle's text and exports. */
function consume(lib, bundlers) {
  return lib.node(`
    const path = require('path'), fs = require('fs');
    const bundlers = {
      esbuild: () => require('esbuild').build({ entryPoints: ['consumer.mjs'], bundle: true, minify: true, format: 'cjs', outfile: 'app/esbuild.cjs' }),
      webpack: () => new Promise((resolve) => require('webpack')({ mode: 'production', entry: './consumer.mjs',
        output: { path: path.resolve('app'), filename: 'webpack.cjs', library: { type: 'commonjs2' } } }, resolve)),
    };
    const results = [];
    for (const name of ${JSON.stringify(bundlers)}) {
      await bundlers[name]();
      results.push({ code: fs.readFileSync('app/' + name + '.cjs', 'utf8'), value: require('./app/' + name + '.cjs').value });
    }
    return results;`);
}

test('a registration stays in a consumer, across modules and chunks', async () => {
  const lib = project({
    'package.json': { type: 'module', exports: { '.': './dist/index.js', './other': './dist/other.js' } },
    'src/registry.js': `
      const formats = new Map();
      export function define(name) { formats.set(name, 'found'); return name; }
      export const describe = (name) => ({ name });
      export const lookUp = (name) => formats.get(name) ?? 'MISSING';`,
    'src/other.js': `export * from './registry.js';`,
    'src/index.js': `
      import { define, describe } from './registry.js';
      export { lookUp } from './registry.js';
      export const json = define('json'), unused = describe('UNUSED');
      export class Yaml { static id = define('yaml'); }`,
    'consumer.mjs': `import { lookUp } from './dist/index.js'; export const value = ['json', 'yaml'].map(lookUp);`,
  }).link('esbuild');
  await lib.build();
  const [{ code, value }] = await consume(lib, ['esbuild']);
  expect(value).toEqual(['found', 'found']);
  expect(code).not.toContain('UNUSED');
});

test.each([
  [{ target: 'es2020' }, [], ['esbuild', 'webpack']],
  [{ target: 'es2022', useDefineForClassFields: false }, ['--minify'], ['esbuild']],
  [{ target: 'es2022' }, ['--legacy'], ['esbuild']],
])('unused classes, namespaces and enums leave a consumer, with %j %j', async (compilerOptions, flags, bundlers) => {
  const lib = project({
    'tsconfig.json': { compilerOptions },
    'src/index.ts': `
      export const log: string[] = [];
      export class Big {
        static label = 'UNUSED class';
        static #secret = ['UNUSED private'];
        static #tell() { return Big.#secret; }
        static copy = Big.label + '!';
        static one = new Big();
        #own = 1;
        tell() { return [Big.#tell(), this.#own]; }
      }
      export class Child extends Error { static code = 'UNUSED child'; }
      export const Expression = class { static label = 'UNUSED expression'; };
      export enum Flags { A = 1 << 1, B = A | 4, 'UNUSED enum' = 'ab'.length }
      export namespace Space {
        export const text = 'UNUSED namespace';
        export namespace Inner { export enum Deep { A = 'UNUSED inner' } }
      }
      export namespace Space { export function more() { return 'UNUSED merged'; } }
      export namespace Loud { log.push('namespace'); }
      export class Noisy { static at = log.push('class'); }
      function make() { return new Used(); }
      // In a static block, which ES2022 gives, only the class itself can name it yet.
      export class Used { static one = ${flags.includes('--minify') ? 'new Used()' : 'make()'}; static label = 'used'; }`,
    'consumer.mjs': `
      import { log, Used } from './dist/lib.esm.js';
      export const value = [log, Used.label, Used.one instanceof Used];`,
  }).link('esbuild', 'webpack');
  await lib.build('-f', 'esm', '--no-types', ...flags);
  for (const { code, value } of await consume(lib, bundlers)) {
    expect(value).toEqual([['namespace', 'class'], 'used', true]);
    expect(code.match(/UNUSED \w+/g)).toBeNull();
  }
  const use = `[new lib.Big().tell(), lib.Big.name, lib.Expression.label, lib.Flags.B, lib.Space.more()]`;
  expect(await lib.node(`const lib = await import('./dist/lib.esm.js'); return ${use};`)).toEqual([
    [['UNUSED private'], 1],
    'Big',
    'UNUSED expression',
    6,
    'UNUSED merged',
  ]);
});
