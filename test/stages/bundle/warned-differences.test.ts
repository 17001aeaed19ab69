import { project } from '../../support/project';

const BUNDLER = { compilerOptions: { module: 'esnext', moduleResolution: 'bundler', target: 'es2022' } };

/** Each warning of a build, up to the sixth word of its problem. */
async function warningsOf(lib, ...args) {
  const { stderr } = await lib.build('--no-types', '--no-minify', ...args);
  return [...stderr.matchAll(/^warning (\S+?:\d+)\S* ((?:\S+ ?){1,6})/gm)]
    .map(([, at, words]) => `${at} ${words.trim()}`)
    .sort();
}

test('a use before the declaration is warned of where it is sure to throw', async () => {
  const lib = project({
    'src/index.js': `export function direct() { const a = b; const b = 1; return a; }
      export function called() { const read = () => soon; read(); let soon = 1; }
      export function hoisted() { const made = make(); class Late {} return made; function make() { return new Late(); } }
      export function itself() { const n = (() => n + 1)(); }
      export function fine(flag, maybe) {
        const read = () => late, quit = () => { if (!flag) return; late; }, wait = async () => { await 0; late; };
        const { late: renamed } = { late: 1 }, own = ((late) => late)(1);
        { const late = 1, read = () => 0; read(late); }
        if (flag) read();
        const need = () => { if (!flag) throw new Error('not yet'); return late; };
        try { need(); } catch {}
        maybe?.(late); quit(); wait(); setTimeout(read);
        class Self { static one = new Self(); field = late; }
        const first = 1, late = first;
        return [read(), renamed, own, Self];
      }`,
  });
  expect(await warningsOf(lib, '-f', 'esm')).toEqual([
    'src/index.js:1 this uses b before its declaration',
    'src/index.js:2 this uses soon before its declaration',
    'src/index.js:3 this uses Late before its declaration',
    'src/index.js:4 this uses n before its declaration',
  ]);
});

test('code that asks for what a bundle does not keep is warned of, and a plain .cts file is not', async () => {
  const lib = project({
    'package.json': { type: 'module' },
    'tsconfig.json': BUNDLER,
    'src/nameless.ts': `export default function () {}`,
    'src/named.ts': `export default function named() {}`,
    'src/titled.ts': `export default class { static get name() { return 'own'; } title = this.constructor.name; }`,
    'src/failure.ts': `export default class extends Error { kind = this.constructor.name; }`,
    'src/plain.cts': `export let set = 1; set++;\nexport default function run(set: number) { set = 2; return set; }`,
    'src/counter.cts': `export let count = 0;\nexport const bump = () => ++count;`,
    'src/late.cts': `console.log('first');\nimport './loud.cjs';\nexport {};`,
    'src/loud.cts': `console.log('second');\nexport {};`,
    'src/index.ts': `import nameless from './nameless.js';
      import named from './named.js';
      import * as all from './named.js';
      import './late.cjs';
      export const names = [nameless.name, named.name, (nameless: { name: string }) => nameless.name];
      export const sealed = Object.isSealed(all);
      export const tag = Object.prototype.toString.call(all);
      export const fine = [Object.isSealed(named), Object.keys(all)];
      export { default as Failure } from './failure.js';
      export { default as run, set } from './plain.cjs';
      export { default as Titled } from './titled.js';
      export * from './counter.cjs';`,
  });
  expect(await warningsOf(lib, '-f', 'esm,cjs')).toEqual([
    'src/counter.cts:1 count changes after this .cts file',
    'src/failure.ts:1 this reads the name of a',
    'src/index.ts:5 this reads the name of a',
    'src/index.ts:6 the namespace all is a plain',
    'src/index.ts:7 the namespace all is a plain',
    'src/late.cts:2 src/loud.cts runs after the code above',
  ]);
});

test('an import below other code is warned of in a cycle, and not if its module has run by then', async () => {
  const lib = project({
    'tsconfig.json': { compilerOptions: { module: 'commonjs', allowJs: true } },
    'src/index.ts': `import './first';\nimport './cyclic';\nimport './last';\nimport './whole';\nexport {};`,
    'src/whole.ts': `console.log('whole');\nimport './old.cjs';\nexport = 1;`,
    'src/old.cjs': `console.log('old');`,
    'src/first.ts': `console.log('first');\nexport {};`,
    'src/cyclic.js': `import './index';\nconsole.log('cyclic');\nimport './first';\nimport './last';`,
    'src/last.ts': `console.log('last');\nexport {};`,
  });
  expect(await warningsOf(lib, '-f', 'cjs')).toEqual(['src/cyclic.js:4 src/last.ts runs after the code above']);
  const logged = `const all = []; const { log } = console; console.log = (one) => all.push(one);
    require('./dist/index.js'); console.log = log; return all.slice(-2);`;
  expect(await lib.node(logged)).toEqual(['whole', 'old']);
});

test("a script that loses 'use client' is warned of if a framework can load it", async () => {
  const lib = project({
    'package.json': { main: 'dist/lib.umd.js' },
    'src/button.js': `'use client';\nexport const Button = () => null;`,
    'src/index.js': `export * from './button.js';`,
  });
  expect(await warningsOf(lib)).toEqual(["src/button.js:1 the directive 'use client' is dropped,"]);
  lib.write({ 'package.json': { name: 'lib', main: 'dist/lib.cjs', unpkg: 'dist/lib.umd.js' } });
  expect(await warningsOf(lib)).toEqual([]);
});

test('a System build warns of a default that its loader decides, and not of an ordinary one', async () => {
  const lib = project({
    'package.json': { dependencies: { marked: '1', react: '1' } },
    'node_modules/marked/package.json': { name: 'marked' },
    'node_modules/marked/index.js': `exports.__esModule = true; exports.default = 1;`,
    'node_modules/react/package.json': { name: 'react' },
    'node_modules/react/index.js': `exports.useState = 1;`,
    'src/index.js': `import React, * as all from 'react';\nimport one from 'marked';\nexport default [React, all, one];`,
  });
  expect(await warningsOf(lib, '-f', 'system', '--external', 'marked,react')).toEqual([
    'src/index.js:2 the default import of marked differs',
  ]);
});

test('a function that a call has made gets its namespace as this', async () => {
  const lib = project({
    'src/make.js': `export const wrap = (run) => run;\nexport function maker() { return function () { return this?.id; }; }`,
    'src/tools.js': `import { wrap, maker as make } from './make.js';
      export const id = 7, wrapped = wrap(function () { return this?.id; }), made = make();
      export const inPlace = (() => function () { return this?.id; })();`,
    'src/index.js': `import * as tools from './tools.js';
      export const ids = [tools.wrapped(), tools.made(), tools.inPlace()];`,
  });
  expect(await warningsOf(lib, '-f', 'cjs')).toEqual([]);
  expect(await lib.node(`return require('./dist/index.js').ids;`)).toEqual([7, 7, 7]);
});
