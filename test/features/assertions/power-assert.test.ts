import assert from 'node:assert';
import { parse } from 'acorn';
import { project } from '../../support/project';
import { CAUGHT, consumed } from './support';

const { powerAssertForTests } = require('../../../dist/features/assertions/power-assert');
const { runtimeFunction } = require('../../../dist/features/assertions/power-assert/runtime');

/** Instruments a script and runs it. */
function run(code, patterns = []) {
  const instrumented = powerAssertForTests({ code, original: code, file: 'a.js', patterns });
  return new Function('assert', instrumented?.code ?? code)(assert);
}

function failure(code, patterns) {
  try {
    run(code, patterns);
  } catch (error) {
    return error;
  }
  throw new Error('Nothing was thrown.');
}

const SOURCE = `import assert from 'node:assert';
import { ok } from 'devlop';
import invariant from 'tiny-invariant';
const enum Limit { Most = 2 }
export function check(cart: { items?: string[] }) {
  assert((cart.items as string[])?.length! <= Limit.Most, 'too many');
}
export function same(name: string) {
  assert.strictEqual(\`Hi \${name}\`, 'Hi Bo');
}
export function viaDevlop(n: number) {
  ok(n > 1 && process.env.NODE_ENV !== 'none');
}
export function viaInvariant(n: number, note: () => string) {
  invariant(n > 1, \`small \${note()}\`);
}`;

const TOO_MANY = `too many

  src/index.ts:6:3
  assert((cart.items as string[])?.length! <= Limit.Most, 'too many')
          |    |                   |       |        |
          |    ["a", "b", "c"]     3       false    2
          {items: ["a", "b", "c"]}
`;

test('a failure shows the TypeScript with its values, and production gains nothing', async () => {
  const lib = project({
    'package.json': { dependencies: { devlop: '*', 'tiny-invariant': '*' } },
    'tsconfig.json': { compilerOptions: { types: ['node'], target: 'es2020', esModuleInterop: true } },
    'src/index.ts': SOURCE,
  }).link('devlop', 'tiny-invariant', '@types/node');
  const failures = (load) =>
    lib.node(
      `${CAUGHT} const lib = ${load};
      lib.viaInvariant(2, () => { throw new Error('The message was computed.'); });
      return [() => lib.check({ items: ['a', 'b', 'c'] }), () => lib.same('Al'), () => lib.viaDevlop(1), () => lib.viaInvariant(0, () => 'n')].map(caught);`,
      { flags: ['--enable-source-maps', '--conditions=development'] },
    );
  await lib.build();
  const plain = {
    errors: await failures(`require('./dist')`),
    production: lib.read('dist/lib.cjs.production.min.js'),
    consumed: await consumed(lib),
  };
  await lib.build('--powerAssert');
  expect(lib.read('dist/lib.cjs.production.min.js')).toBe(plain.production);
  expect((await consumed(lib)).length).toBeLessThanOrEqual(plain.consumed.length);

  for (const load of [`require('./dist')`, `await import('./dist/lib.esm.js')`]) {
    const errors = await failures(load);
    expect(errors[0].message).toBe(TOO_MANY);
    expect(errors[1].message).toContain('  - "Hi Al"\n  + "Hi Bo"\n        ^\n');
    errors.forEach((error, at) => {
      const { message, stack, ...fields } = plain.errors[at];
      const line = [6, 9, 12, 15][at];
      expect(error).toEqual({
        ...fields,
        message: expect.stringContaining(`src/index.ts:${line}:3\n`),
        stack: expect.any(String),
      });
      expect(error.message.startsWith(message.trimEnd())).toBe(true);
      expect(error.stack.split('\n')[0]).toBe(stack.split('\n')[0]);
      expect(error.stack.split('\n    at ')[1]).toMatch(new RegExp(`src.index\\.ts:${line}:`));
    });
  }
});

test('all three work together, at ES5, in a script and in CommonJS sources', async () => {
  const lib = project({
    'package.json': {
      'tsx-pack': { assertPatterns: ['is.above(value, floor, [message])'], assertModules: ['./src/is'] },
    },
    'src/is.js': `export const is = { above(a, b) { if (!(a > b)) throw new RangeError('Secret'); } };`,
    'src/old.js': `exports.old = function (list) { invariant(list.length, 'Secret ' + list.length); };`,
    'src/index.js': `import { is } from './is';
export { old } from './old';
export const above = (n) => { is.above(n + FLOOR.step, FLOOR.value); };`,
  });
  await lib.build(
    '--powerAssert',
    '--stripAsserts',
    '--extractErrors',
    '--legacy',
    '--format',
    'umd,esm',
    '--define',
    'FLOOR.value=5,FLOOR.step=1',
  );
  const messages = (file, NODE_ENV) =>
    lib.node(
      `${CAUGHT} const lib = require('./dist/lib.${file}.js'); return [() => lib.above(1), () => lib.old([])].map((one) => caught(one)?.message);`,
      { env: { NODE_ENV } },
    );
  for (const file of ['umd.development', 'esm']) {
    const [above, old] = await messages(file, 'development');
    expect(above).toMatch(/^Secret\n[^]*\n +1 2 +1 +5\n/);
    expect(old).toMatch(/^Secret 0\n[^]*\n +\[\] +0\n/);
  }
  for (const file of ['umd.production.min', 'esm'])
    expect(await messages(file, 'production')).toEqual([null, 'Minified lib error #0; arguments: ["0"]']);
  expect(() => parse(lib.read('dist/lib.umd.development.js'), { ecmaVersion: 5 })).not.toThrow();
  expect(await consumed(lib)).not.toMatch(/Secret|src\/|getter|Symbol/);
});

test('the classic compiler gives the same diagram, codes and stripping', async () => {
  const lib = project({ 'src/index.ts': SOURCE }).link('devlop', 'tiny-invariant');
  await lib.build(
    '--powerAssert',
    '--stripAsserts',
    '--extractErrors',
    '--compiler',
    'classic',
    '--transpileOnly',
    '--no-types',
    '--format',
    'cjs',
  );
  const messages = (NODE_ENV) =>
    lib.node(
      `${CAUGHT} const lib = require('./dist'); return [() => lib.check({ items: ['a', 'b', 'c'] }), () => lib.viaInvariant(0, () => 'n')].map((one) => caught(one)?.message);`,
      { env: { NODE_ENV } },
    );
  expect(await messages('development')).toEqual([
    TOO_MANY,
    expect.stringMatching(/^small n\n\n {2}src\/index.ts:15:3\n/),
  ]);
  expect(await messages('production')).toEqual([null, 'Minified lib error #0; arguments: ["n"]']);
});

test('the runtime needs no lowering above ES5', () => {
  expect(() => parse(runtimeFunction('run', false), { ecmaVersion: 2015 })).not.toThrow();
});

test('each line of a long assertion gets its own values, under wide characters too', () => {
  const { message } = failure(
    `const a = '日本', b = [1];\n  assert(\n    '語' + a === a ||\n      b[0] > 1,\n    'own',\n  );`,
  );
  expect(message).toBe(`own

  a.js:2:3
  assert(
    '語' + a === a ||
         | | |   | |
         | | |   | false
         | | |   "日本"
         | | false
         | "日本"
         "語日本"
      b[0] > 1,
      ||   |
      |1   false
      [1]
    'own',
  )

  - "語日本"
  + "日本"
     ^
`);
});

test('values are shown without running their code', () => {
  const shown = (value) =>
    failure(`const v = ${value};\nassert(!(v, 1), 'm');`).message.split('\n')[5].trim().replace(/^\| /, '');
  const values = {
    '{ get a() { throw 1; }, toString() { throw 1; } }': '{a: [getter], toString: [Function toString]}',
    'new Map([[1n, new Set([1])], [2, -0]])': 'Map {1n => Set {1}, 2 => -0}',
    '[new Date(0), /a/g, new TypeError("x"), Symbol("s")]':
      '[1970-01-01T00:00:00.000Z, /a/g, TypeError("x"), Symbol(s)]',
    '(() => { const o = new (class A {})(); return o.o = o; })()': 'A {o: A {o: A {...}}}',
    'Object.create(null)': '{}',
    '(() => { const p = Proxy.revocable({}, {}); p.revoke(); return p.proxy; })()': '[object]',
  };
  for (const [value, text] of Object.entries(values)) expect(shown(value)).toBe(text);
});

test("an operand's error, and an error given as the message, stay as they are", () => {
  expect(failure(`assert(JSON.parse('{'))`).message).not.toContain('a.js');
  expect(failure(`assert(1 > 2, new RangeError('mine'))`)).toMatchObject({ name: 'RangeError', message: 'mine' });
  expect(failure(`function f(assert) { assert(1 > 2); } f(() => { throw new Error('local'); });`).message).toBe(
    'local',
  );
});

test('assertions recurse, in parameters, class fields and each other', () => {
  const inParameter = `function f(n, _ = assert(n === 0 || f(n - 1) + n < 2, 'm')) { return 0; } f(2);`;
  expect(failure(inParameter).message.split('\n').slice(4, 6).join('\n')).toMatch(/\n +2 false +\|.* 0? ?.*2 false$/);
  expect(
    failure(`class A { static n = 1; x = assert(A.n > 1, 'm'); static { assert(A.n); } } new A();`).message,
  ).toContain('A.n > 1');
  expect(failure(`assert([1, 2].every((n) => !assert(n < 2, 'inner')), 'outer');`).message).toMatch(
    /^inner\n[^]*2 false\n$/,
  );
});

test('patterns add calls, and a bad one is refused', () => {
  const code = `const t = { is() { throw new Error(this.name); }, name: 'own' }, a = 'x';\nt.is(a, 'y', a);`;
  expect(failure(code, ['t.is(actual, expected, [message])']).message).toContain(
    `own\n\n  a.js:2:1\n  t.is(a, 'y', a)\n       |\n       "x"\n\n  - "x"\n  + "y"`,
  );
  expect(() => run(code, ['t.is'])).toThrow('"t.is" is not a call pattern');
});
