import { transformSync } from '@babel/core';
import fc from 'fast-check';
import { parseAst } from 'rollup/parseAst';
import { findPureCalls } from '../../../dist/stages/bundle/babel/pure-calls';
import { COMPILERS, everywhere, project } from '../../support/project';

test.each(COMPILERS)('production holds no development message, with the %s compiler', async (compiler) => {
  const lib = project({
    'package.json': { dependencies: { 'tiny-invariant': '1', 'tiny-warning': '1' } },
    'src/globals.d.ts': `declare const __DEV__: boolean;`,
    'src/index.ts': `
      import invariant from 'tiny-invariant';
      import warning from 'tiny-warning';
      export function run(n: number, process = 'a local') {
        const said: string[] = [];
        console.warn = (text: string) => said.push(text);
        if (__DEV__) said.push('SECRET flag');
        warning(n > 0, 'SECRET warning');
        n < 0 && warning(false, 'SECRET after and');
        for (const fail of [() => { invariant(n > 0, 'SECRET plain'); }, () => { if (n) invariant(n > 0, () => 'SECRET lazy ' + n); else return; }]) {
          try { fail(); } catch (error: any) { said.push(error.message); }
        }
        return [...said, process];
      }`,
  }).link('tiny-invariant', 'tiny-warning');
  await lib.build('--compiler', compiler);
  const development = [
    'SECRET flag',
    'Warning: SECRET warning',
    'Warning: SECRET after and',
    'Invariant failed: SECRET plain',
    'Invariant failed: SECRET lazy -1',
    'a local',
  ];
  const production = ['Invariant failed', 'Invariant failed', 'a local'];
  expect(await lib.inEachBuild('lib.run(-1)')).toEqual({ development, production, esm: development });
  expect(
    await lib.node(`return (await import('./dist/lib.esm.js')).run(-1)`, { env: { NODE_ENV: 'production' } }),
  ).toEqual(production);
  expect(lib.read('dist/lib.cjs.production.min.js')).not.toContain('SECRET');
});

test('only real reads and real statements are rewritten', async () => {
  const lib = project({
    'src/index.js': `
      const invariant = (value, message) => value + message;
      const warning = (value) => value;
      const o = { __DEV__: 1 };
      const local = ((__DEV__) => __DEV__)('mine');
      const used = invariant('a', 'b');
      const returned = () => { return warning('w'); };
      const callback = (warning) => { warning('called'); };
      const shadowed = (process) => process.env.NODE_ENV;
      function hoisted() { { var process = { env: { NODE_ENV: 'hoisted' } }; } return process.env.NODE_ENV; }
      export function untouched() {
        let called;
        callback((text) => (called = text));
        process.env.NODE_ENV = 'assigned';
        const assigned = Object.entries(process.env).find(([key]) => key === 'NODE_ENV')[1];
        ({ a: process.env.NODE_ENV } = { a: 'x' });
        delete process.env.NODE_ENV;
        return [o.__DEV__, local, used, returned(), called, shadowed({ env: { NODE_ENV: 'local' } }), hoisted(), 'process.env.NODE_ENV', assigned];
      }
      export const reads = () => (delete process.env.NODE_ENV, [process.env['NODE_ENV'], process.env?.NODE_ENV, \`\${process.env.NODE_ENV}\`, { __DEV__ }]);`,
  });
  await lib.build();
  expect(await lib.inEachBuild('lib.untouched()')).toEqual(
    everywhere([1, 'mine', 'ab', 'w', 'called', 'local', 'hoisted', 'process.env.NODE_ENV', 'assigned']),
  );
  expect(await lib.inEachBuild('lib.reads()')).toMatchObject({
    development: ['development', 'development', 'development', { __DEV__: true }],
    production: ['production', 'production', 'production', { __DEV__: false }],
  });
});

test("a library's own invariant sees the value of its condition, which is evaluated once", async () => {
  const lib = project({
    'src/index.js': `
      function invariant(value, message) { if (value === false || value == null) throw new Error(message); }
      export const passes = (read) => { try { invariant(read(), 'SECRET'); return true; } catch { return false; } };
      export const direct = (value) => { invariant(value, 'SECRET'); };`,
  });
  await lib.build();
  const use = `(lib.direct(0), [0, '', 1, null, false].map((value) => lib.passes([].pop.bind([undefined, value]))))`;
  expect(await lib.inEachBuild(use)).toEqual(everywhere([true, true, true, false, false]));
  expect(lib.read('dist/lib.cjs.production.min.js')).not.toContain('SECRET');
});

describe('lodash', () => {
  const files = {
    'src/index.js': `
      import { map, first as head, chain } from 'lodash';
      import _ from 'lodash';
      import * as all from 'lodash';
      import sum from 'lodash/sum';
      import fp from 'lodash/fp';
      import fpMap from 'lodash/fp/map';
      import merge from 'lodash.merge';
      export { range } from 'lodash';
      export const values = [map([1], (n) => n + 1), head([3]), chain([4]).first().value(), _.last([5]), all.max([6]), sum([3, 4]), fp.add(4)(4), fpMap((n) => n)([9]), merge];`,
    'node_modules/lodash.merge/index.js': `module.exports = 'merge';`,
  };
  const expected = everywhere([
    [[2], 3, 4, 5, 6, 7, 8, [9], 'merge'],
    [0, 1],
  ]);
  const imports = (code) => [...new Set(code.match(/(?<=['"])lodash[^'"]*/g))].sort();

  test('becomes lodash-es in ESM, one module a function', async () => {
    const dependencies = { lodash: '4', 'lodash-es': '4', 'lodash.merge': '4' };
    const lib = project({ ...files, 'package.json': { dependencies } }).link('lodash', 'lodash-es');
    expect((await lib.build()).stderr).toBe('');
    expect(await lib.inEachBuild('[lib.values, lib.range(2)]')).toEqual(expected);
    const functions = ['first', 'map', 'range', 'sum'];
    expect(imports(lib.read('dist/lib.esm.js'))).toEqual(
      [
        'lodash-es',
        ...functions.map((name) => `lodash-es/${name}.js`),
        'lodash.merge',
        'lodash/fp.js',
        'lodash/fp/map.js',
      ].sort(),
    );
    expect(imports(lib.read('dist/lib.cjs.development.js'))).toEqual(
      ['lodash', ...functions.map((name) => `lodash/${name}`), 'lodash.merge', 'lodash/fp', 'lodash/fp/map'].sort(),
    );
  });

  test('stays lodash, with a hint, when lodash-es is no dependency', async () => {
    const lib = project({ ...files, 'package.json': { dependencies: { lodash: '4', 'lodash.merge': '4' } } }).link(
      'lodash',
    );
    expect((await lib.build()).stderr).toContain('Add lodash-es to "dependencies"');
    expect(await lib.inEachBuild('[lib.values, lib.range(2)]')).toEqual(expected);
    expect(lib.read('dist/lib.esm.js')).not.toContain('lodash-es');
  });
});

describe('pure calls', () => {
  test('are annotated in ESM, but for what sideEffects names', async () => {
    const sources = {
      'src/index.js': `import './setup'; export { a } from './a'; export { b } from './effects/b';`,
      'src/setup.js': `globalThis.installed = globalThis.make?.('setup') ?? String('setup');`,
      'src/a.js': `export const a = Math.make('a');`,
      'src/effects/b.js': `export const b = Math.make('b');`,
    };
    const annotated = async (sideEffects) => {
      const lib = project({ ...sources, 'package.json': { sideEffects } });
      await lib.build('-f', 'esm');
      return [...lib.read('dist/lib.esm.js').matchAll(/__PURE__\*\/[^'"]*['"](\w+)['"]/g)].map((match) => match[1]);
    };
    expect(await annotated(undefined)).toEqual(['a', 'b']);
    expect(await annotated(['./src/effects/*'])).toEqual(['a']);
    expect(await annotated(['*.esm.js'])).toEqual([]);
    expect(await annotated(true)).toEqual([]);
  });

  test('are those that the plugin finds when Babel runs it', () => {
    const { program } = fc.letrec((tie) => {
      const fill = (...templates) =>
        fc
          .tuple(fc.constantFrom(...templates), tie('expression'), tie('expression'), tie('statement'))
          .map(([template, a, b, statement]) =>
            template.replace(/[AB]\b|STATEMENT/g, (hole) => ({ A: a, B: b })[hole] ?? statement),
          );
      const deep = { maxDepth: 4, depthIdentifier: 'code', depthSize: 'xlarge' };
      return {
        expression: fc.oneof(
          deep,
          fc.constantFrom('x', 'f()', 'new F()'),
          fill(
            'f(A)',
            'new F(A)',
            'o.m(A, B)',
            'f(A)(B)',
            'f(A).m(B)',
            '[A, { k: B }]',
            '(x ? A : B)',
            '(o.k = A)',
            '(() => A)',
          ),
          fill(
            '(function () { STATEMENT })()',
            '(() => { STATEMENT })()',
            '(class extends (A) { static s = B; m() { STATEMENT } })',
          ),
        ),
        statement: fc.oneof(
          deep,
          fc.constant('g();'),
          fill('var v = A;', '(A);', 'if (A) { STATEMENT }', 'if (x) y = A;', 'try { STATEMENT } catch {}'),
        ),
        program: fill('STATEMENT', 'export default (A);', 'export const e = A; STATEMENT'),
      };
    });
    let total = 0;
    fc.assert(
      fc.property(program, (code) => {
        const plugins = ['annotate-pure-calls'];
        const { ast } = transformSync(code, { plugins, ast: true, code: false, configFile: false });
        const expected = [];
        JSON.stringify(ast, (_, node) => (node?.leadingComments?.length && expected.push(node.start), node));
        total += expected.length;
        expect(findPureCalls(parseAst(code), code).sort()).toEqual(expected.sort());
      }),
      { seed: 2, numRuns: 300 },
    );
    expect(total).toBeGreaterThan(100);
  });
});

test("macros and the project's Babel config run, and its preset-env leaves the modules alone", async () => {
  const lib = project({
    '.babelrc': { presets: [['@babel/preset-env', { modules: 'commonjs' }]], plugins: ['./shout.cjs'] },
    'shout.cjs': `module.exports = () => ({ visitor: { StringLiteral(path) { if (path.node.value === 'quiet') path.node.value = 'LOUD'; } } });`,
    'src/answer.macro.js': `module.exports = require('babel-plugin-macros').createMacro(({ references, babel }) =>
      references.default.forEach((path) => path.parentPath.replaceWith(babel.types.numericLiteral(42))));`,
    'src/answer.macro.d.ts': `export default function answer(): number;`,
    'src/index.ts': `import answer from './answer.macro';\ndeclare const __DEV__: boolean;\nexport const values = [answer(), 'quiet', __DEV__];`,
  }).link('@babel/preset-env', 'babel-plugin-macros');
  await lib.build();
  expect(await lib.inEachBuild('lib.values')).toEqual({
    ...everywhere([42, 'LOUD', true]),
    production: [42, 'LOUD', false],
  });
});

test('--define, --alias, --external and the JSX flags', async () => {
  const lib = project({
    'package.json': { dependencies: { '@ui/a': '1', bundled: '1', preact: '10' }, peerDependencies: { peer: '1' } },
    ...Object.fromEntries(
      ['@ui/a', 'bundled', 'peer'].map((name) => [`node_modules/${name}/index.js`, `module.exports = 'from ${name}';`]),
    ),
    'src/globals.d.ts': `declare module '*';`,
    'src/local.ts': `export default 'aliased';`,
    'src/index.tsx': `// @ts-nocheck
      import a from '@ui/a'; import bundled from 'bundled'; import peer from 'peer'; import old from 'old';
      import { viaJs } from './plain';
      const h = (type) => String(type), Frag = 'fragment';
      export const defined = [COUNT, -NEGATIVE, VERSION, ON, TEXT, config.deep.key, { COUNT }, ((COUNT) => COUNT)(0), MAX(1, 2), import.meta.env.MODE];
      export const others = [a, bundled, peer, old, <b />, <></>, viaJs];`,
    'src/plain.js': `const h = (type) => type + '!'; export const viaJs = <i />;`,
    'src/automatic.tsx': `export const node = <b>x</b>;`,
  }).link('preact');
  const text = `"); throw new Error("$&`;
  await lib.build(
    ...[
      '--define',
      'COUNT=3,NEGATIVE=-1,VERSION=1.10,ON=false',
      '--define',
      `TEXT=${text}`,
      '--define',
      'config.deep.key=a,b,@MAX=Math.max,import.meta.env.MODE=m',
    ],
    ...['--alias', 'old=./src/local', '--external', '@ui/*', '--jsx', 'h', '--jsx-fragment', 'Frag'],
  );
  expect(await lib.inEachBuild('[lib.defined, lib.others]')).toEqual(
    everywhere([
      [3, 1, '1.10', false, text, 'a,b', { COUNT: 3 }, 0, 2, 'm'],
      ['from @ui/a', 'from bundled', 'from peer', 'aliased', 'b', 'fragment', 'i!'],
    ]),
  );
  expect(lib.read('dist/lib.esm.js').match(/from (@ui\/a|bundled|peer)/g)).toEqual(['from bundled']);

  await lib.build('-i', 'src/automatic.tsx', '-f', 'cjs', '--jsxImportSource', 'preact');
  expect(await lib.node(`return require('preact').isValidElement(require('./dist').node)`)).toBe(true);
});
