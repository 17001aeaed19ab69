import { spawn } from 'node:child_process';
import path from 'node:path';
import { usesVitest } from '../../../dist/tools/test/config/runner';
import { BIN, REPO, cleanEnv, exec, project } from '../../support/project';

const VITEST = { devDependencies: { vitest: '*' } };
const PLAIN = { NO_COLOR: '1' };
const runTests = (lib, ...args) => lib.run(['test', '--maxWorkers=1', ...args], PLAIN);

async function expectPassing(run, count) {
  const { code, output } = await run;
  expect(output).toContain(`Tests  ${count} passed (${count})`);
  expect(code).toBe(0);
}

it("gives the sources the build's meaning, under the project's own config", async () => {
  const lib = project(
    {
      'package.json': {
        ...VITEST,
        type: 'module',
        imports: { '#util/*': './src/util/*.js' },
        'tsx-pack': {
          define: { VERSION: '1.2' },
          alias: { old: './src/util/new.ts' },
          skipRewrites: ['warning'],
          powerAssert: true,
        },
      },
      'tsconfig.json': {
        compilerOptions: {
          target: 'es2020',
          experimentalDecorators: true,
          emitDecoratorMetadata: true,
          paths: { '@/*': ['./src/*'] },
        },
      },
      'vite.config.ts': `export default { test: { globals: true, include: ['test/*.check.ts'], alias: { mine: '/src/util/new.ts' } } };`,
      'src/index.ts': `export { Shape, Service, Colour } from './shapes.js';`,
      'src/shapes.ts': 'export interface Shape {}\nexport class Service {}\nexport const enum Colour { Red = 4 }',
      'src/ambient.d.ts': 'declare const enum Level { High = 9 }',
      'src/util/new.ts': 'export const fresh = 1;',
      'src/util/dep.ts': `export const dep = () => 'real';`,
      'src/user.ts': `import { dep } from './util/dep.js';\nexport const seen = dep();`,
      'src/meta.ts': `
        import { Service, Shape } from './shapes';
        export const types: unknown[] = [];
        (Reflect as any).metadata = (key: string, value: unknown) => () => void (key === 'design:paramtypes' && types.push(value));
        const mark = (_: unknown) => {};
        @mark export class User { constructor(a: Service, b: Shape, c: Date) {} }
        class Base { x = 1 }
        export class Child extends Base { x!: number }`,
      'src/checked.ts': `
        const calls: string[] = [];
        const warning = (_: boolean, message: string) => { calls.push(message); };
        export const check = () => { warning(false, 'said'); return [__DEV__, calls.length]; };`,
      'src/view.js': 'export const View = () => <b>js</b>;',
      'src/dot.png': Buffer.from([0x89, 0xff, 0]),
      'src/note.txt': 'a "note"\n',
      'test/meaning.check.ts': `import assert from 'node:assert';
        import * as own from 'lib';
        import { fresh } from 'old';
        import { fresh as viaImports } from '#util/new';
        import { fresh as viaVite } from 'mine';
        import { Colour, Service } from '@/shapes';
        import { Child, types } from '../src/meta';
        import { check } from '../src/checked';
        import { seen } from '../src/user';
        import { View } from '../src/view';
        import dot from '../src/dot.png';
        import raw from '@/util/new.ts?raw';
        import note from '../src/note.txt' with { type: 'text' };
        interface Gap {}

        vi.mock('@/util/dep', () => ({ dep: () => 'mocked' }));

        it('enums', () => expect([Colour.Red, Level.High]).toEqual([4, 9]));
        it('re-exported types', () => expect(Object.keys(own)).toEqual(['Service']));
        it('metadata', () => expect([types, new Child().x]).toEqual([[[Service, Object, Date]], 1]));
        it('resolution', () => expect([fresh, viaImports, viaVite, seen]).toEqual([1, 1, 1, 'mocked']));
        it('define and JSX', () => expect([VERSION, View().type]).toEqual(['1.2', 'b']));
        it('files', () => expect([dot, raw, note]).toEqual(['data:image/png;base64,if8A', 'export const fresh = 1;', 'a "note"\\n']));
        it('__DEV__ and skipRewrites', () => {
          expect(check()).toEqual([true, 1]);
          vi.stubEnv('NODE_ENV', 'production');
          expect(check()).toEqual([false, 2]);
        });
        it('fails', () => {
          const list: number[] = [31, 32];
          assert(list.length as number > 5);
        });`,
    },
    { folder: 'my lib (é)' },
  ).link('vitest', 'react');
  const { output, code } = await runTests(lib);
  expect(output).toContain('Tests  1 failed | 7 passed (8)');
  expect(output).toMatch(/assert\(list\.length as number > 5\)[^]*\[ ?31, ?32 ?\][^]*meaning\.check\.ts:31:/);
  expect(code).toBe(1);
});

it('loads by import and by require, and is added only to the projects that lack it', async () => {
  const test = (name) => `import { expect, it } from 'vitest';
    it('a', () => expect([NAME, __DEV__]).toEqual(['${name}', true]));`;
  const lib = project({
    'package.json': { ...VITEST, 'tsx-pack': { define: { NAME: 'root' } } },
    'vitest.config.mjs': `import tsxPack from 'tsx-pack/vitest';
      export default { test: { projects: [
        { plugins: [tsxPack()], test: { name: 'has', include: ['has.test.ts'] } },
        { test: { name: 'lacks', include: ['lacks.test.ts'] } },
        'packages/*',
      ] } };`,
    'has.test.ts': test('root'),
    'lacks.test.ts': test('root'),
    'packages/one/package.json': { name: 'first', 'tsx-pack': { define: { NAME: 'one' } } },
    'packages/one/a.test.ts': test('one'),
    'packages/two/package.json': { name: 'second', 'tsx-pack': { define: { NAME: 'two' } } },
    'packages/two/vitest.config.cjs': `module.exports = { plugins: [require('tsx-pack/vitest')()] };`,
    'packages/two/a.test.ts': test('two'),
  }).link('vitest', 'tsx-pack');
  await expectPassing(runTests(lib, '--project=has', '--project=lacks', '--project=first', '--project=second'), 4);

  const args = [path.join(REPO, 'node_modules/vitest/vitest.mjs'), 'run', '--project=has', '--project=second'];
  await expectPassing(exec(process.execPath, args, { cwd: lib.root, env: PLAIN }), 2);
});

it('runs a test again under --watch when a const enum that it has copied changes', async () => {
  const lib = project({
    'package.json': VITEST,
    'src/size.ts': 'export const enum Size { Big = 1 }',
    'a.test.ts': `import { it } from 'vitest';\nimport { Size } from './src/size';\nit('a', () => console.log('size', Size.Big));`,
  }).link('vitest');
  const child = spawn(process.execPath, [BIN, 'test', '--watch'], { cwd: lib.root, env: cleanEnv(PLAIN) });
  let output = '';
  const closed = new Promise((resolve) => child.on('close', resolve));
  const shows = (pattern) =>
    Promise.race([closed, new Promise((resolve) => child.stdout.on('data', () => pattern.test(output) && resolve()))]);
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (text) => (output += text));
  try {
    await shows(/Waiting for file changes|Watching for file changes/);
    lib.write({ 'src/size.ts': 'export const enum Size { Big = 2 }' });
    await shows(/size 2/);
    expect(output).toMatch(/size 1[^]*size 2/);
  } finally {
    child.kill();
    await closed;
  }
});

it('runs each built variant with --dist, with mocks and with React in development', async () => {
  const lib = project({
    'package.json': {
      devDependencies: { vitest: '*' },
      dependencies: { clock: '*', react: '*' },
      exports: {
        '.': { import: './dist/index.mjs', require: './dist/index.js' },
        './peek': { import: './dist/peek.mjs', require: './dist/peek.js' },
      },
    },
    'vitest.config.mjs': `export default { define: { __DEV__: true }, test: { globals: true, environment: 'jsdom' } };`,
    'node_modules/clock/package.json': { name: 'clock' },
    'node_modules/clock/index.js': `exports.now = () => 'real';`,
    'src/a.module.css': '.big { color: red }',
    'src/state.js': 'export const state = { n: 0 };',
    'src/lazy.js': `import { state } from './state';\nexport default () => state.n;`,
    'src/peek.js': `import { state } from './state';\nexport const peek = () => state.n;`,
    'src/index.js': `import React from 'react';
      import { now } from 'clock';
      import { state } from './state';
      import styles from './a.module.css';
      export const facts = () => [__DEV__, styles.big, now(), React.act];
      export const bump = () => ++state.n;
      export const lazy = async () => (await import('./lazy')).default();
      export const name = () => { function longName() {} return /\\w+(?=\\()/.exec(String(longName))[0]; };
      export default 'main';`,
    'test/api.test.js': `import { act } from 'react';
      import { sep } from 'node:path';
      import main, { bump, facts, lazy, name } from '../src';
      import styles from '../src/a.module.css';
      import { peek } from 'lib/peek';
      vi.mock('clock', () => ({ now: () => 'mocked' }));
      it('shares state', async () => expect([main, bump(), peek(), await lazy()]).toEqual(['main', 1, 1, 1]));
      it('knows its environment', () => {
        expect([...facts(), typeof act, sep.length]).toEqual([__DEV__, styles.big, 'mocked', act, 'function', 1]);
        expect([globalThis.__DEV__, process.env.NODE_ENV !== 'production']).toEqual([__DEV__, __DEV__]);
      });
      it('starts anew', async () => expect((vi.resetModules(), await import('lib/peek')).peek()).toBe(0));
      describe('names', () => { it('keeps one', () => expect(name()).toBe('longName')); });`,
    'test/state.test.js': `// @vitest-environment node
      import { state } from '../src/state';
      it('writes no snapshot', () => expect(state.n).toMatchSnapshot());`,
  }).link('vitest', 'react', 'jsdom');
  const { output, code } = await runTests(lib, '--dist');
  expect(output).toMatch(
    /development CJS .* 1 failed, 4 passed\nFAIL {2}production CJS .* 2 failed, 3 passed\nFAIL {2}ESM .* 1 failed, 4 passed/,
  );
  expect(output).toContain('Fails only in production CJS:\n  test/api.test.js: names › keeps one\n');
  expect(output).toContain('Fails in every variant:\n  test/state.test.js: writes no snapshot\n');
  expect(output).toMatch(
    /Not covering the build:\n {2}test\/state\.test\.js imports src\/state\.js, which ran from source\n$/,
  );
  expect([code, lib.exists('test/__snapshots__')]).toEqual([1, false]);
});

it('runs the tests in the sources, which define takes out of the build, but not with --dist', async () => {
  const lib = project({
    'package.json': {
      ...VITEST,
      type: 'module',
      exports: './dist/index.js',
      'tsx-pack': { define: { '@import.meta.vitest': 'undefined', ONE: 1 } },
    },
    'vitest.config.mjs': `export default { test: { includeSource: ['src/*.js'] } };`,
    'src/index.js': `export const one = ONE;
        if (import.meta.vitest) {
          const { it, expect } = import.meta.vitest;
          it('is one', () => expect(one).toBe(1));
        }`,
    'test/one.test.js': `import { expect, it } from 'vitest';
      import { one } from '../src/index.js';
      it('exports one', () => expect(one).toBe(1));`,
  }).link('vitest');
  await expectPassing(runTests(lib), 2);
  await expectPassing(runTests(lib, '--dist'), 1);
});

it('explains a Vitest that it cannot run', async () => {
  const lib = project({ 'package.json': VITEST });
  expect(await lib.fail('test')).toContain('vitest: is not installed.');
  lib.write({ 'node_modules/vitest/package.json': { version: '2.1.9' } });
  expect(await lib.fail('test', '--dist')).toContain('version 2.1.9 is installed, and tsx-pack test needs 3 or later');
  expect(await lib.fail('test', '--dist', '--update')).toContain('--update: works on the sources');
});

it.each([
  [{}, undefined, false],
  [{ 'package.json': VITEST }, undefined, true],
  [{ 'package.json': { ...VITEST, jest: {} } }, undefined, false],
  [{ 'package.json': VITEST, 'jest.config.ts': '' }, undefined, false],
  [{ 'package.json': VITEST, 'jest.config.ts': '' }, 'vitest.e2e.ts', true],
  [{ 'package.json': VITEST }, 'config/jest.js', false],
  [{ 'package.json': VITEST }, '{"bail":1}', false],
  [{ '../package.json': VITEST }, undefined, true],
  [{ '../package.json': VITEST, 'package.json': { devDependencies: { '@types/jest': '*' } } }, undefined, false],
])('with %j and --config %s, chooses Vitest: %s', (files, config, expected) => {
  expect(usesVitest({ root: project(files).root, config })).toBe(expected);
});
