import { project } from '../../support/project';
import { CAUGHT, consumed } from './support';

const { strip } = require('../../../dist/features/assertions/strip-asserts/strip');

const stripped = (code, modules = []) =>
  (strip(code, 'module.js', { modules, guarded: false }).result?.code ?? code).replace(/\s+/g, ' ').trim();

test('every way to import an assertion module goes, with its calls', () => {
  const forms = [
    'import a from @',
    'import * as a from @',
    'import { strict as a } from @',
    'import { default as a } from @',
    'import a, { ok, equal as eq } from @; ok(1); eq(1, 1)',
    'const a = require(@)',
    'var a = require(@).strict',
    'const { strict: a } = require(@)',
    'const { strict: { ok }, default: a } = await import(@); ok(1)',
    'a = require(@)',
    'a = require(@).strict',
    'import b from @; const { strict: c } = b, a = c',
  ];
  for (const module of ['assert', 'node:assert', 'assert/strict', 'node:assert/strict', 'power-assert']) {
    for (const form of forms) {
      const code = `${form.replace('@', `"${module}"`)}; a(x); a.ok(x); a['equal'](x, y); a.ok.call(null, x); work();`;
      expect([code, stripped(code)]).toEqual([code, 'work();']);
    }
  }
});

test.each([
  ['let a; a = require("assert"); a(x);', 'let a;'],
  ['require("assert").ok(x); globalThis.console.assert(x); console.log(x);', 'console.log(x);'],
  ['import { fail } from "assert"; f(a ?? fail(), a || fail(), a ? b : fail());', 'f(a, a, a ? b : void 0);'],
  ['import a from "assert"; await a.rejects(p); a.rejects(p).then(f);', 'Promise.resolve().then(f);'],
  [
    'import { ok, AssertionError } from "assert"; ok(x); f(AssertionError);',
    'import { AssertionError } from "assert"; f(AssertionError);',
  ],
  ['import a from "assert"; a(x); new a.AssertionError(y);', 'import a from "assert"; new a.AssertionError(y);'],
  [
    'import { deprecate, ok, unreachable } from "devlop"; ok(x); f(deprecate(g, "old"), x ?? unreachable());',
    'f(g, x);',
  ],
  ['import { deprecate } from "devlop"; deprecate(a.b, "old")();', '(0, a.b)();'],
  [
    'import { expect } from "listed"; expect(a).to.equal(b); list.forEach(a => expect(a));',
    'list.forEach(a => void 0);',
  ],
])('%s becomes %s', (code, expected) => expect(stripped(code, ['listed'])).toBe(expected));

test.each([
  'import assert from "./assert"; assert(x);',
  'function f(assert, console) { assert(x); console.assert(x); }',
  'function f(require) { const assert = require("assert"); assert(x); }',
  'let a = require("assert"); a = other; a(x);',
  'import a from "assert"; f(a.ok.bind(null), a); function g(a) { a(x); }',
  'import a from "assert"; export const { ok, equal } = a; export { a };',
])('%s is left alone', (code) => expect(stripped(code)).toBe(code));

test('production and its consumers lose the assertions, and development keeps them', async () => {
  const lib = project({
    'package.json': { dependencies: { devlop: '*' }, 'tsx-pack': { assertModules: ['./src/checks'] } },
    'tsconfig.json': { compilerOptions: { types: ['node'], target: 'es2020', esModuleInterop: true } },
    'src/checks.ts': `export function positive(n: number) { if (n <= 0) throw new Error('Secret'); }
export function defined<T>(value: T) { if (value === undefined) throw new Error('missing'); return value; }`,
    'src/index.ts': `import { ok, fail } from 'node:assert/strict';
import { deprecate } from 'devlop';
import { positive, defined } from './checks.js';
export function last(list: number[]) {
  if (list.length > 1) ok(list[0] > 0, 'Secret');
  else console.assert(true, 'Secret');
  const found = list.pop() ?? fail('Secret');
  positive(found);
  return defined(found);
}
export const old = deprecate(function (this: unknown) { return 1; }, 'Secret');`,
  }).link('devlop', '@types/node');
  const { stderr } = await lib.build('--stripAsserts');
  expect(stderr).toContain('src/index.ts:9:10: this assertion stays in production');

  const run = (load, NODE_ENV) =>
    lib.node(
      `${CAUGHT} const lib = ${load}; return [lib.last([1, 2]), lib.old(), ...[[0, 1], [], [-1]].map((list) => caught(() => lib.last(list))?.message)];`,
      { env: { NODE_ENV } },
    );
  for (const load of [`require('./dist')`, `await import('./dist/lib.esm.js')`]) {
    expect(await run(load, 'development')).toEqual([2, 1, 'Secret', 'Secret', 'Secret']);
    expect(await run(load, 'production')).toEqual([2, 1, null, 'missing', null]);
  }
  expect(lib.read('dist/lib.cjs.production.min.js')).not.toMatch(/Secret|assert|devlop/);
  expect(await consumed(lib)).not.toContain('Secret');
  const [error] = await lib.node(`${CAUGHT} return [caught(() => require('./dist').last([]))];`, {
    env: { NODE_ENV: 'production' },
    flags: ['--enable-source-maps'],
  });
  expect(error.stack).toMatch(/src.index\.ts:9:/);
});

test('a variable that is assigned from itself many times is followed only once', () => {
  const code = `let node = require("list"); ${'node = node.next; '.repeat(40)}node.visit();`;
  expect(stripped(code)).toBe(code);
});

test('a listed module that does not exist is an error', async () => {
  const lib = project({ 'src/index.js': 'export const a = 1;' });
  expect(await lib.fail('build', '--stripAsserts', '--assertModules', './src/nope')).toContain(
    'there is no module "./src/nope"',
  );
});
