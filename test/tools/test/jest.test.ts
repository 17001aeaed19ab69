import path from 'node:path';
import { REPO, exec, project } from '../../support/project';

/** Jest's cache goes with the fixture. */
const flags = (lib) => ['-i', `--cacheDirectory=${lib.path('../cache')}`];
const runTests = (lib, ...args) => lib.run(['test', ...flags(lib), ...args]);

async function expectPassing(run, count) {
  const { code, output } = await run;
  expect(output).toContain(`Tests:       ${count} passed, ${count} total`);
  expect(code).toBe(0);
  return output;
}

describe('a project with no Jest config', () => {
  let lib;
  let output;

  beforeAll(async () => {
    lib = project(
      {
        'package.json': {
          type: 'module',
          imports: { '#util/*': './src/util/*.js' },
          'tsx-pack': {
            define: { VERSION: '1.2', 'process.env.FLAVOUR': 'mint' },
            alias: { old: './src/util/new.ts' },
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
          const invariant = (ok: unknown, message?: string) => { if (!ok) throw new Error(message); };
          export const check = (error?: Error) => { invariant(!error, error!.message); return __DEV__; };`,
        'src/view.js': 'export const View = () => <b>js</b>;',
        'src/flow.js': '// @flow\nexport const typed: number = 3;',
        'src/wide.ts': Buffer.from(`\uFEFFexport const wide: string = 'é';`, 'utf16le'),
        'src/half.ts': `export function half(n: number) {\n  type Unused = 1;\n\n  if (n < 0) {\n    return __DEV__;\n  }\n  return n / 2;\n}\n`,
        'src/a.module.css': '.big {}',
        'src/plain.scss': 'a { b { color: red } }',
        'src/dot.png': Buffer.from([0x89, 0xff, 0]),
        'src/note.txt': 'a "note"\n',
        'node_modules/import-only/package.json': { type: 'module', exports: { import: './index.js' } },
        'node_modules/import-only/index.js': `export * as ns from './ns.js'; export default import.meta.url;`,
        'node_modules/import-only/ns.js': 'export const n = 1;',
        'test/meaning.test.ts': `
          import * as own from 'lib';
          import { fresh } from 'old';
          import { fresh as viaImports } from '#util/new';
          import { Colour, Service } from '@/shapes';
          import chunk from 'lodash-es/chunk.js';
          import url, { ns } from 'import-only';
          import { Child, types } from '../src/meta';
          import { check } from '../src/checked';
          import { half } from '../src/half';
          import { typed } from '../src/flow';
          import { wide } from '../src/wide';
          import styles, { big } from '../src/a.module.css';
          import '../src/plain.scss';
          import dot from '../src/dot.png';
          import note from '../src/note.txt?raw';
          import text from '@/util/new.ts?raw';

          it('enums', () => expect([Colour.Red, Level.High]).toEqual([4, 9]));
          it('re-exported types', () => expect(Object.keys(own)).toEqual(['Service']));
          it('metadata', () => expect(types).toEqual([[Service, Object, Date]]));
          it('class fields', () => expect(new Child().x).toBe(1));
          it('resolution', () => expect([fresh, viaImports, typed, wide]).toEqual([1, 1, 3, 'é']));
          it('ES modules', async () => {
            expect([chunk([1, 2], 1), ns.n]).toEqual([[[1], [2]], 1]);
            expect(url).toMatch(/^file:.*import-only\\/index.js$/);
            expect((await import('../src/shapes.js')).Service).toBe(Service);
          });
          it('define', () => {
            const local = (VERSION: number) => VERSION;
            expect([{ VERSION }, process.env['FLAVOUR'], local(2)]).toEqual([{ VERSION: '1.2' }, 'mint', 2]);
          });
          it('__DEV__', () => {
            expect([check(), half(4)]).toEqual([true, 2]);
            process.env.NODE_ENV = 'production';
            expect(check()).toBe(false);
            (globalThis as any).__DEV__ = true;
            expect(check()).toBe(true);
          });
          it('files', () => {
            expect([styles.big, big, dot]).toEqual(['big', 'big', 'data:image/png;base64,if8A']);
            expect([note, text]).toEqual(['a "note"\\n', 'export const fresh = 1;']);
          });
          it('runs in Node', () => expect(typeof document).toBe('undefined'));`,
        'test/mocks.test.tsx': `
          /** @jest-environment jsdom */
          import { seen } from '../src/user';
          import { View } from '../src/view';
          import { fresh } from '../src/util/new';
          import { jest } from '@jest/globals';

          const word = 'mocked';
          const later = jest.fn(() => 5);
          jest.mock('@/util/dep', () => ({ dep: jest.fn(() => word) }));
          jest.mock('../src/util/new.js', () => ({ fresh: () => <i>{later()}</i> }));

          it('hoists', () => expect([seen, fresh().props.children]).toEqual(['mocked', 5]));
          it('JSX in JavaScript', () => expect(View().type).toBe('b'));
          it('has a DOM', () => expect(document.body.tagName).toBe('BODY'));`.trim(),
      },
      { folder: 'my lib (é)' },
    ).link('lodash-es', 'react');
    ({ output } = await runTests(lib, '--coverage', '--coverageReporters=json'));
  });

  it('gives the sources the meaning that they have in the build', () => {
    expect(output).toContain('Tests:       13 passed, 13 total');
  });

  it('counts coverage on source lines, and nothing generated', () => {
    const { s, statementMap, branchMap } = JSON.parse(lib.read('coverage/coverage-final.json'))[
      lib.path('src/half.ts')
    ];
    expect(Object.keys(s).map((id) => [statementMap[id].start.line, s[id]])).toEqual([
      [4, 1],
      [5, 0],
      [7, 1],
    ]);
    expect(Object.keys(branchMap)).toHaveLength(1);
  });
});

it('notices every change that alters an unchanged file, and keeps the exit code', async () => {
  const lib = project({
    'src/index.ts': `import { Size } from './size';\nexport const size = Size.Big;`,
    'src/size/index.ts': 'export const enum Size { Big = 1 }',
    'test/a.test.ts': `import { size } from '../src';\ninterface Gap {}\n\nit('a', () => {\n  expect(size).toBe(1);\n});`,
  });
  await expectPassing(runTests(lib), 1);

  lib.write({ 'src/size/index.ts': 'export const enum Size { Big = 2 }' });
  const edited = await runTests(lib, '--testFailureExitCode', '7');
  expect(edited.output).toMatch(/Received: 2[^]*test\/a\.test\.ts:5:16/);
  expect(edited.code).toBe(7);

  lib.write({ 'src/size.ts': 'export const enum Size { Big = 3 }' });
  expect((await runTests(lib)).output).toContain('Received: 3');

  lib.write({ 'src/size.ts': 'export const enum Size {\n  Big = }' });
  expect((await runTests(lib)).output).toContain('src/size.ts:2:9: TS1109: Expression expected.');
});

it("runs a tsdx project's tests, with its Jest and Babel configs", async () => {
  const lib = project({
    'package.json': {
      devDependencies: { typescript: '^5', 'react-dom': '*' },
      jest: { globals: { __DEV__: false, 'ts-jest': {} }, testMatch: ['**/overridden.ts'] },
    },
    'tsconfig.json': { compilerOptions: { moduleResolution: 'node', jsx: 'react', baseUrl: 'src' } },
    'jest.config.js': `module.exports = {
      preset: 'ts-jest',
      transform: { '.(ts|tsx)$': 'ts-jest', '\\\\.md$': '<rootDir>/md.js' },
      testURL: 'http://localhost/page',
      testMatch: ['**/*.check.tsx'],
      setupFilesAfterEnv: ['./test/setup.ts'],
      watchPlugins: ['jest-watch-typeahead/filename'],
    };`,
    'md.js': `exports.process = () => ({ code: 'module.exports = "markdown"' });`,
    'babel.config.js': `module.exports = {
      presets: ['@babel/preset-env'],
      plugins: [() => ({ visitor: { StringLiteral({ node }) { if (node.value === 'PLUGIN') node.value = 'plugged'; } } })],
    };`,
    'src/read.macro.js': `module.exports = require('babel-plugin-macros').createMacro(({ references, babel }) => {
      const text = require('fs').readFileSync(__dirname + '/word.txt', 'utf8');
      for (const one of references.default) one.parentPath.replaceWith(babel.types.stringLiteral(text));
    });`,
    'src/word.txt': 'one',
    'src/a.md': '#',
    'src/dep.ts': 'export default 1;',
    'src/index.tsx': `import * as React from 'react';
      import read from './read.macro';
      import dep from 'dep';
      export const all = [(<a />).type, 'PLUGIN', __DEV__, dep, require('./a.md'), read()];`,
    'test/setup.ts': `(globalThis as any).ready = true;`,
    'test/a.check.tsx': `import { all } from '../src';
      jest.mock('../src/dep', () => 2);
      it('a', () => expect([...all, ready, location.pathname]).toEqual(['a', 'plugged', false, 2, 'markdown', 'one', true, '/page']));`,
  }).link('react', 'typescript', '@babel/preset-env', 'babel-plugin-macros');
  const output = await expectPassing(runTests(lib), 1);
  expect(output).toContain('jest.config.js: left out the ts-jest preset');
  expect(output).not.toMatch(/Deprecation|Unknown option/);

  lib.write({ 'src/word.txt': 'two' });
  expect((await runTests(lib)).output).toContain('+   "two"');
});

it('works as a preset in plain Jest, in workers', async () => {
  const lib = project({
    'package.json': { jest: { preset: 'tsx-pack' } },
    'tsx-pack.config.ts': `console.log('noise');\nexport default { define: { ANSWER: 42 as number } };`,
    'src/index.ts': 'export const answer: number = ANSWER;',
    'test/a.test.ts': `import { answer } from '../src/index.js';\nit('a', () => expect(answer).toBe(42));`,
    'test/b.test.js': `it('b', () => expect(__DEV__).toBe(true));`,
  }).link('tsx-pack');
  const args = [path.join(REPO, 'node_modules/jest/bin/jest.js'), '--maxWorkers=2', flags(lib)[1]];
  await expectPassing(exec(process.execPath, args, { cwd: lib.root }), 2);

  lib.write({ 'tsconfig.json': '{ nonsense' });
  const { output } = await exec(process.execPath, [...args, 'b.test'], { cwd: lib.root });
  expect(output).toMatch(/tsconfig\.json:1:3: is not valid JSON/);
});

it('merges each of several projects, from a TypeScript config, past an outdated environment', async () => {
  const lib = project({
    'other.config.ts': `export default async (): Promise<object> => ({
      projects: [{ displayName: 'one', testRegex: 'one.ts$' }, '<rootDir>/packages/*'],
    });`,
    'one.ts': `it('a', () => expect(document.title as string).toBe(''));`,
    'packages/two/package.json': { name: 'two', 'tsx-pack': { define: { NAME: 'two' } } },
    'packages/two/a.test.ts': `it('a', () => expect(NAME as string).toBe('two'));`,
    'node_modules/jest-environment-jsdom/package.json': { version: '25.0.0' },
    'node_modules/jest-environment-jsdom/index.js': `throw new Error('too old');`,
  });
  await expectPassing(runTests(lib, '-c', 'other.config.ts', '--env=jsdom'), 2);
});

it('shows the parts of a failing assertion with --powerAssert', async () => {
  const lib = project({
    'test/a.test.ts': `import assert from 'node:assert';\nconst list: number[] = [31, 32];\nit('a', () => {\n  assert(list.length as number > 5);\n});`,
  });
  const { output, code } = await runTests(lib, '--powerAssert');
  expect(output).toMatch(/assert\(list\.length as number > 5\)[^]*\[ ?31, ?32 ?\]/);
  expect(code).toBe(1);
});

it('forwards flags, and explains what it cannot run', async () => {
  const lib = project();
  expect(await runTests(lib, '--passWithNoTests')).toMatchObject({ code: 0 });
  lib.write({ 'a.test.mjs': 'await 1;\nexport {};' });
  expect((await runTests(lib)).output).toContain('a.test.mjs: top-level await: cannot run as CommonJS.');
  expect(await lib.fail('test', '--config', 'nope.js')).toContain('nope.js: not found');
  lib.write({ 'jest.config.js': `require('ts-jest/utils');` });
  expect(await lib.fail('test')).toMatch(/jest\.config\.js:1: failed to load.*ts-jest/);
});

describe('--dist', () => {
  it('runs the built files of each variant, and says what differs and what is not covered', async () => {
    const lib = project({
      'package.json': {
        peerDependencies: { react: '*' },
        scripts: { build: 'tsx-pack build --define MOOD=calm' },
        exports: {
          '.': { import: './dist/index.mjs', require: './dist/index.js' },
          './peek': { import: './dist/peek.mjs', require: './dist/peek.js' },
        },
      },
      'src/env.d.ts': `declare const __DEV__: boolean, MOOD: string;\ndeclare module '*.css';`,
      'src/a.module.css': '.big { color: red }',
      'src/state.ts': 'export const state = { n: 0 };',
      'src/lazy.ts': 'export default 7;',
      'src/peek.ts': `import { state } from './state';\nexport const peek = () => state.n;`,
      'src/index.ts': `import { state } from './state';
        import styles from './a.module.css';
        export const isDev = __DEV__;
        export const looks = [MOOD, styles.big];
        export const bump = () => ++state.n;
        export const lazy = async () => (await import('./lazy')).default;
        export const name = () => { function longName() {} return /\\w+(?=\\()/.exec(String(longName))![0]; };`,
      'test/api.test.ts': `import { act } from 'react';
        import { bump, isDev, lazy, looks, name } from '../src';
        import styles from '../src/a.module.css';
        import { peek } from 'lib/peek';
        it('shares state', async () => expect([bump(), peek(), await lazy()]).toEqual([1, 1, 7]));
        it('knows its environment', () => expect([isDev, typeof act, ...looks]).toEqual([__DEV__, 'function', 'calm', styles.big]));
        it('loads no source', () => {
          const loaded = Object.keys(require.cache).map((file) => file.replaceAll('\\\\', '/'));
          require('fs').appendFileSync('loaded.txt', loaded.filter((file) => /lib\\/(src\\/index|dist\\/(index|lib)\\.)/.test(file)).map((file) => file.split('/').pop()) + '\\n');
        });
        it('keeps a name', () => expect(name()).toBe('longName'));`,
      'test/state.test.ts': `import { state } from '../src/state';\nit('starts at 0', () => expect(state.n).toBe(0));`,
    }).link('react');
    const { output, code } = await runTests(lib, '--dist');
    expect(output).toMatch(
      /PASS {2}development CJS .* 5 passed\nFAIL {2}production CJS .* 1 failed, 4 passed\nPASS {2}ESM .* 5 passed/,
    );
    expect(output).toContain('Fails only in production CJS:\n  test/api.test.ts: keeps a name\n');
    expect(output).toMatch(
      /Not covering the build:\n {2}test\/state\.test\.ts imports src\/state\.ts, which ran from source\n$/,
    );
    expect(lib.read('loaded.txt')).toMatch(/^[^,\n]*development\.js\n[^,\n]*production\.min\.js\nindex\.mjs\n$/);
    expect(code).toBe(1);
  });

  it('builds again when stale, and fails when no test loads the build', async () => {
    const lib = project({
      'package.json': { scripts: { build: 'tsx-pack build --format esm' } },
      'src/index.js': 'export const n = 1;',
      'test/a.test.js': `import { n } from 'lib';\nit('a', () => expect(n).toBe(2));`,
    });
    await lib.build('--format', 'esm');
    lib.write({ 'src/index.js': 'export const n = 2;' });
    expect(await expectPassing(runTests(lib, '--dist'), 1)).toContain('Built the library.');

    lib.write({ 'test/a.test.js': `it('a', () => expect(1).toBe(1));` });
    const { output, code } = await runTests(lib, '--dist');
    expect(output).toMatch(/The build is up to date[^]*a\.test\.js imports no entry[^]*no test loaded a built file/);
    expect(code).toBe(1);

    lib.write({ 'package.json': { name: 'lib', scripts: { build: 'tsx-pack build --format esm && more' } } });
    lib.write({ 'src/index.js': 'export const n = 3;' });
    expect(await lib.fail('test', '--dist')).toMatch(/src\/index\.js: is newer than the build[^]*npm run build/);
    expect(await lib.fail('test', '--dist', '--watch')).toContain('--watch: works on the sources');
  });
});
