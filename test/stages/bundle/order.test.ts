import fc from 'fast-check';
import { rollup } from 'rollup';
import { parseAst } from 'rollup/parseAst';
import { orderedChunks } from '../../../dist/stages/bundle/order/chunks';
import { Conflicts } from '../../../dist/stages/bundle/order/conflicts';
import { runOrder } from '../../../dist/stages/bundle/order/graph';
import { WORLD } from '../../../dist/stages/bundle/order/values';
import { project } from '../../support/project';

/** A graph of modules that import each other by name. A name that has no code is a package. */
function graphOf(codes, entries) {
  const importsOf = (code) => [...new Set(parseAst(code).body.flatMap(({ source }) => source?.value ?? []))];
  const own = Object.entries(codes).map(([id, code]) => ({ id, code, imports: importsOf(code) }));
  const packages = own.flatMap(({ imports }) =>
    imports.filter((id) => !(id in codes)).map((id) => ({ id, imports: [] })),
  );
  const modules = new Map([...own, ...packages].map((one) => [one.id, { ...one, lazyImports: [], isKept: true }]));
  return { modules, entries, parse: parseAst };
}

const HELPERS = `
  export const state = { list: [] };
  export let count = 0;
  export const next = () => ++count;
  export const root = () => (typeof window === 'object' ? window : globalThis);
  export const make = (render) => ({ render });
  export const each = (run) => run();
  export const tools = { install() { process.env.READY = '1'; }, double: (n) => n * 2 };
  export class Quiet { #items = new Set(); constructor() { this.add = this.add.bind(this); this.#items.add(1); } add() { console.log(); } }
  export class Loud { constructor() { state.list.push(this); } }`;

test.each([
  [`const cache = new Map(); cache.set(1, 2); export const isPage = typeof window === 'object';`, []],
  [`export var E; (function (E) { E[E.A = 0] = 'A'; })(E || (E = {}));`, []],
  [`const Button = forwardRef(() => { document.title = 'x'; }); Button.displayName = 'Button';`, []],
  [`export const a = h.make(() => console.log()), b = new h.Quiet(), c = h.tools.double(2);`, []],
  [`class A { static all = [A]; } Object.defineProperty(A.prototype, 'x', { value: 1 });`, []],
  [`export const canvas = document.createElement('canvas');`, []],
  [`function A() { this.init(); } A.prototype.init = function () { this.n = 1; }; new A();`, []],
  [`function A() { this.init(); } void [{ key: "init", value: function () { h.next(); } }]; new A();`, ['helpers']],
  [`'object' == 'object' && 'undefined' != 'object' ? h.next() : (globalThis.umd = 1);`, ['helpers']],
  [`globalThis.ready ??= true;`, [WORLD]],
  [`const { env } = process; env.MODE = 'x';`, [WORLD]],
  [`const top = h.root(); top.ready = true;`, [WORLD]],
  [`h.tools.install();`, [WORLD]],
  [`export const done = h.each(() => { console.log(); });`, [WORLD]],
  [`export const timer = setInterval(() => {});`, [WORLD]],
  [`Object.defineProperty(Array.prototype, 'last', {});`, [WORLD]],
  [`export class A { static { forwardRef(); } }`, [WORLD, 'react']],
  [`const alias = { inner: h.state }; alias.inner.mode = 1;`, ['helpers']],
  [`export const id = h.next();`, ['helpers']],
  [`class Mine extends h.Loud {} new Mine();`, ['helpers']],
])('loading %s writes %j', (code, writes) => {
  const main = `import { forwardRef } from 'react'; import * as h from 'helpers';\n${code}`;
  const conflicts = new Conflicts(graphOf({ main, helpers: HELPERS }, ['main']), () => 'unknown');
  expect([...conflicts.effectsOf('main').writes.keys()]).toEqual(writes);
});

test('in any graph without cycles, the chunks that Rollup makes of our choice log as the sources do', async () => {
  const module = fc.record({
    logs: fc.boolean(),
    isEntry: fc.boolean(),
    picks: fc.array(fc.nat(11), { maxLength: 4 }),
  });
  const property = fc.asyncProperty(fc.array(module, { minLength: 2, maxLength: 9 }), async (modules) => {
    // A module imports only later ones. A number past the last is a package, which logs too.
    const nameOf = (at) => (at < modules.length ? `m${at}` : `p${at % 3}`);
    const codes = Object.fromEntries(
      modules.map(({ logs, picks }, at) => {
        const imported = picks.map((pick) => nameOf(at + 1 + (pick % 6)));
        const imports = imported.map((id, n) => `import { v as v${n} } from '${id}';`).join('');
        return [
          `m${at}`,
          `${imports}export const v = () => [${imported.map((_, n) => `v${n}`)}];${logs ? 'log();' : ''}`,
        ];
      }),
    );
    const entries = Object.keys(codes).filter((_, at) => at === 0 || modules[at].isEntry);
    const graph = graphOf(codes, entries);
    const chunks = orderedChunks(graph, new Conflicts(graph, () => 'unknown'), new Set());
    const plugins = [{ name: 'memory', resolveId: (id) => id in codes && id, load: (id) => codes[id] }];
    const bundle = await rollup({ input: entries, plugins, preserveEntrySignatures: 'strict', onLog() {} });
    const manualChunks = chunks && ((id) => chunks.find((chunk) => chunk.includes(id))?.at(-1));
    const { output } = await bundle.generate({
      hoistTransitiveImports: false,
      onlyExplicitManualChunks: true,
      manualChunks,
    });
    const chunkNamed = (name) => output.find(({ fileName }) => fileName === name);
    const logged = (ids) => ids.filter((id) => codes[id]?.includes('log()') ?? true);
    for (const entry of entries) {
      const files = runOrder(
        [output.find((one) => one.facadeModuleId === entry).fileName],
        (name) => chunkNamed(name)?.imports ?? [],
      );
      const built = files.flatMap((name) => chunkNamed(name)?.moduleIds ?? name);
      expect(logged(built)).toEqual(logged(runOrder([entry], (id) => graph.modules.get(id).imports)));
    }
  });
  await fc.assert(property, { seed: 12, numRuns: 150 });
});

const dual = (...names) =>
  Object.fromEntries(
    names.map((name) => [`./${name}`, { import: `./dist/${name}.mjs`, require: `./dist/${name}.cjs` }]),
  );

const inBothFormats = (lib, name, expression) =>
  Promise.all(
    [`require('lib/${name}')`, `await import('lib/${name}')`].map((load) =>
      lib.node(`const lib = ${load}; return ${expression};`),
    ),
  );

test('effects keep their order across shared chunks, directives, packages and cycles', async () => {
  const lib = project({
    'package.json': { exports: dual('main', 'extra'), dependencies: { dep: '1' }, 'tsx-pack': { splitEnv: false } },
    'node_modules/dep/index.js': `exports.saw = globalThis.config;`,
    'src/main.js': `import './setup.js'; export { saw } from 'dep'; export { mode } from './mode.js'; export { Menu } from './menu.js';`,
    'src/extra.js': `export { mode } from './mode.js';`,
    'src/setup.js': `import { settings } from './settings.js'; settings.mode = 'full'; globalThis.config = 'set';`,
    'src/settings.js': `export const settings = { mode: 'unset' };`,
    'src/mode.js': `import { settings } from './settings.js'; export const mode = settings.mode;`,
    'src/parts.js': `import * as menu from './menu.js'; export const parts = { early: menu.Menu, all: () => menu, size: () => menu.size };`,
    'src/menu.js': `'use client'; "use memo"
      import { parts } from './parts.js';
      export const size = 2;
      const atLoad = [parts.size()];
      export function Menu() { return [typeof parts.early, ...atLoad, { ...parts.all() }.size, globalThis.config]; }`,
  });
  expect((await lib.build()).stderr).toBe('');
  const expected = ['set', 'full', ['function', 2, 2, 'set']];
  expect(await inBothFormats(lib, 'main', '[lib.saw, lib.mode, lib.Menu()]')).toEqual([expected, expected]);
  expect(await inBothFormats(lib, 'extra', 'lib.mode')).toEqual(['unset', 'unset']);
  const marked = Object.values(lib.contents()).filter((code) => code.startsWith(`'use client';\n'use memo';\n`));
  expect(marked).toHaveLength(2);
});

test('what one file cannot keep is warned of at its line, and modules that only declare things stay in one file', async () => {
  const lib = project({
    'package.json': { dependencies: { dep: '1' } },
    'src/index.ts': `import './setup';\nimport 'dep';\n\nexport const later = (): unknown => [import('./quiet'), import('./loud')];`,
    'src/setup.ts': `'use odd';\ntype Unused = 1;\n(globalThis as any).ready = true;\nexport {};`,
    'src/quiet.ts': `export const table = new Map();`,
    'src/loud.ts': `console.log('ran');\nexport {};`,
    'src/waits.js': `import './slow.js';\nimport './quick.js';`,
    'src/slow.js': `\nawait null;\nconsole.log('slow');`,
    'src/quick.js': `console.log('quick');`,
    'src/plain.js': `export * from './table.js';\nexport * from 'dep';`,
    'src/table.js': `class Table { constructor() { this.rows = new Map(); } }\nexport const table = new Table();`,
  });
  const warnings = async (...args) => (await lib.build('--no-types', ...args)).stderr.match(/^warning .*/gm);
  expect((await warnings('-f', 'umd', '--no-minify')).sort()).toEqual([
    'warning src/index.ts:4:57: src/loud.ts is imported lazily, but the umd build is one file, and runs it at load.',
    "warning src/setup.ts:1:1: the directive 'use odd' is dropped, as the umd format joins this module with others.",
    'warning src/setup.ts:3:2: src/setup.ts runs before dep in the sources, but after it in the umd build.',
  ]);
  expect(await warnings('-f', 'esm', '-i', 'src/waits.js', '-i', 'src/plain.js', '--no-sourcemap')).toEqual([
    'warning src/slow.js:2:1: this top-level await holds up src/quick.js in a bundle, which in the sources runs meanwhile.',
  ]);
  expect(lib.list()).toHaveLength(2);
});
