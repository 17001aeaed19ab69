import fc from 'fast-check';
import { parseAst } from 'rollup/parseAst';
import { rewriteDevExpressions } from '../../../dist/stages/bundle/babel/dev-expression';
import { rewriteDevFlag } from '../../../dist/stages/bundle/babel/dev-flag';

const AROUND = [
  ...['!%', '-(%)', 'typeof %', '(% + 1)', '(1 === %)', '(% && a)', '(a ?? (%))', '(% ? a : %)', '(a, %)', '(a = %)'],
  ...['%.x', '%?.x', 'a[%]', '%()', 'f(%)', 'f(...%)', 'new (%)()', 'new A(%)', '(%)`x`', '`${%}`', '[%]'],
  ...['({ k: % })', '({ [%]: 1 })', '(() => %)', '((x = %) => x)', '(async () => await %)', '(class extends (%) {})'],
  ...['(class { k = %; })', '((__DEV__) => %)', '(function () { return %; var __DEV__; })', '(% in a)'],
];
const LEAVES = ['__DEV__', '({ __DEV__ })', 'a.__DEV__', '({ __DEV__: 1 })', '"__DEV__"', '(__DEV__ = 1)', 'a__DEV__'];
const STATEMENTS = ['if (%) a();', 'a()\n;%', 'export const b = %', 'export default %', 'while (%) break', 'throw %'];

/** A program's tree, without what depends on how it is spelt. */
const shapeOf = (code) =>
  JSON.stringify(parseAst(code), (key, value) =>
    ['start', 'end', 'raw', 'shorthand'].includes(key)
      ? undefined
      : Array.isArray(value)
        ? value.filter((one) => one?.type !== 'EmptyStatement')
        : value,
  );

function expectSame(code) {
  const quick = rewriteDevFlag(parseAst(code), code)?.code ?? code;
  expect(shapeOf(quick)).toBe(shapeOf(rewriteDevExpressions(code, 'a.js', ['__DEV__']).code));
}

test('__DEV__ is rewritten without Babel as it is with it', () => {
  const program = fc.tuple(
    fc.constantFrom(...LEAVES),
    fc.array(fc.constantFrom(...AROUND), { maxLength: 3 }),
    fc.constantFrom(...STATEMENTS),
  );
  fc.assert(
    fc.property(program, ([leaf, around, statement]) => {
      const code = [...around, statement].reduce((inner, outer) => outer.replaceAll('%', () => inner), leaf);
      expectSame(code);
    }),
    { seed: 17, numRuns: 300 },
  );
  for (const code of [
    'a()\n__DEV__.x()',
    'a()\n__DEV__ && b()',
    'if (a) __DEV__.x()',
    'for (__DEV__ of a);',
    '__DEV__++',
    'class A { static { a()\n__DEV__.x() } }',
  ])
    expectSame(code);
});

test('a local called process is left to Babel, which renames it', () => {
  const code = 'export const f = (process) => __DEV__ && process;';
  expect(rewriteDevFlag(parseAst(code), code)).toBeUndefined();
});
