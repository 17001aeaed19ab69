import { spawn } from 'node:child_process';
import fs from 'node:fs';
import net from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { readBuildScript } from '../../../dist/tools/shared/build-script';
import { pack } from '../../../dist/tools/consumer/pack';
import { BIN, cleanEnv, exec, project } from '../../support/project';
import { check, handWritten } from './support';

describe('a good package', () => {
  const dual = (name) => ({
    import: { types: `./dist/${name}.d.ts`, default: `./dist/${name}.js` },
    require: { types: `./dist/${name}.d.cts`, default: `./dist/${name}.cjs` },
  });

  test('is built, and passes clean, under pnpm’s layout and without running a script', async () => {
    const mark = "node -e \"fs.writeFileSync('ran', '')\"";
    const store = 'node_modules/.pnpm/dep@1/node_modules';
    const lib = project(
      {
        'package.json': {
          name: '@scope/lib',
          type: 'module',
          files: ['dist'],
          bin: { tool: './dist/cli.js' },
          exports: { '.': './src/index.ts' },
          publishConfig: {
            exports: { '.': dual('index'), './parts/*': dual('parts/*'), './package.json': './package.json' },
          },
          dependencies: { dep: '1', 'tiny-invariant': '1' },
          scripts: { build: 'tsx-pack build --define ANSWER=42', prepare: mark, prepack: mark, postpack: mark },
        },
        'src/index.ts': `
          import invariant from 'tiny-invariant';
          declare const ANSWER: number, __DEV__: boolean;
          export * from 'dep';
          export type { Shape } from './shape.js';
          export type * from './only-types.js';
          export const enum Erased { A }
          export enum Kept { A }
          export namespace Types { export type A = 1 }
          export const answer = ANSWER;
          if (__DEV__) console.log('Running the development build.');
          export default function half(n: number) { invariant(n % 2 === 0, 'The number must be even.'); return n / 2; }`,
        'src/shape.ts': 'export class Shape {}',
        'src/only-types.ts': 'export class Hidden {}',
        'src/parts/one.ts': 'export const one = 1;',
        'src/cli.ts': "throw new Error('A command is never run.');",
        [`${store}/dep/package.json`]: { name: 'dep' },
        [`${store}/dep/index.js`]: "exports.fromDep = require('inner');",
        [`${store}/dep/index.d.ts`]: 'export const fromDep: number;',
        [`${store}/inner/index.js`]: 'module.exports = 1;',
      },
      { folder: 'my [lib] é' },
    ).link('tiny-invariant');
    fs.symlinkSync(lib.path(`${store}/dep`), lib.path('node_modules/dep'), 'junction');
    fs.mkdirSync(lib.path('tmp'));

    const result = await check(lib, ['--strict'], { npm_config_dry_run: 'true', TMPDIR: lib.path('tmp') });
    expect(result.findings).toEqual([]);
    expect(result.entries).toEqual([
      { subpath: '.', loaded: ['require', 'import'] },
      { subpath: './parts/one', loaded: ['require', 'import'] },
    ]);
    expect(lib.exists('ran')).toBe(false);
    expect(fs.readdirSync(lib.path('tmp')).filter((name) => name.startsWith('tsx-pack-check'))).toEqual([]);
  });

  test('in tsdx’s layout gets its fields from --fix, and passes build --check', async () => {
    const lib = project({
      'package.json': { files: ['dist'] },
      'tsconfig.json': { compilerOptions: { esModuleInterop: true } },
      'src/index.ts': "export default 1; export const later = () => import('./later');",
      'src/later.ts': 'export const a = 1;',
    });
    const { stdout, code } = await lib.run(['check', '--fix', '--strict']);
    expect(stdout).toContain('fixed package.json: added "main": "dist/index.js", "module": "dist/lib.esm.js"');
    expect(stdout).toMatch(/lib +loads by require and import, in development and production\nThe check passed\.\n$/);
    expect(code).toBe(0);
    expect((await lib.build('--check')).stdout).toContain('The check passed.');
  });
});

test('the files are those that npm packs', async () => {
  const files = [
    'README.md',
    'LICENSE',
    'lib/a.js',
    'lib/a.test.js',
    'lib/deep/b.js',
    'lib/deep/c.log',
    'cli.js',
    'main.js',
    'x.js',
  ];
  const pkg = { name: 'lib', version: '1.0.0', main: 'main.js', bin: './cli.js', files: ['lib', '!**/*.test.js'] };
  const manifest = { ...pkg, dependencies: { dep: '1' }, bundleDependencies: ['dep'] };
  const lib = project({
    ...Object.fromEntries(files.map((file) => [file, ''])),
    'package.json': manifest,
    '.gitignore': 'lib',
    'lib/deep/.npmignore': '*.log',
    'node_modules/dep/package.json': { name: 'dep', version: '1.0.0' },
    'node_modules/other/package.json': { name: 'other', version: '1.0.0' },
  });
  const { stdout } = await exec('npm', ['pack', '--dry-run', '--json', '--offline', '--no-update-notifier'], {
    cwd: lib.root,
  });
  const ofNpm = Object.values(JSON.parse(stdout))[0].files.map(({ path }) => path);
  expect(ofNpm).toContain('node_modules/dep/package.json');
  expect([...(await pack(lib.root, manifest)).files]).toEqual(ofNpm.sort());
});

describe('loading', () => {
  test('reports exports that throw, exit, stall, print or use the network, and goes on', async () => {
    let connections = 0;
    const server = net.createServer((socket) => (connections++, socket.destroy()));
    await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
    const { port } = server.address();
    const lib = handWritten({
      'throws.js': "if (process.env.NODE_ENV === 'production') null.x;",
      'rejects.js': "Promise.reject(new Error('later'));",
      'exits.js': 'process.exit(0);',
      'stalls.mjs': 'await new Promise(() => {}); export {};',
      'prints.js': "console.log('{ not json'); setInterval(() => {}, 10); exports.a = 1;",
      'connects.js': `require('node:net').connect(${port}, '127.0.0.1');`,
      'fetches.mjs': `try { await fetch('http://127.0.0.1:${port}/'); } catch {} export {};`,
      'browser.js': 'exports.width = window.innerWidth;',
    });
    const result = await check(lib).finally(() => server.close());
    expect(result.tags).toEqual([
      ...['browser', 'connects', 'exits', 'rejects', 'stalls', 'throws'].map((name) => `error load:./${name}`),
      'warning load-effect:./fetches',
      'warning load-effect:./prints',
    ]);
    expect(result.about('load:./throws')).toMatch(
      /^lib\/throws: fails to load under production: TypeError: .*\(dist\/throws\.js:1:\d+\)/,
    );
    expect(result.about('load:./exits')).toContain('ends the process, with code 0');
    expect(result.about('load:./stalls')).toContain('never settles');
    expect(result.about('load:./browser')).toContain('add "./browser" to check.dom');
    expect(connections).toBe(0);
    expect(JSON.stringify(result.findings)).not.toContain('tsx-pack-check-');
  });

  test('stops an export that hangs, when its time is up or the check is interrupted', async () => {
    const lib = handWritten({
      'hangs.js': `require('fs').writeFileSync(process.env.PID_FILE, String(process.pid));
        Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 200000);`,
    });
    const env = { PID_FILE: lib.path('pid'), TMPDIR: lib.path('tmp') };
    fs.mkdirSync(env.TMPDIR);
    expect((await check(lib, ['--timeout', '0.5'], env)).about('load:./hangs')).toContain('still loading after 0.5 s');

    lib.write({ pid: '' });
    const child = spawn(process.execPath, [BIN, 'check', '--timeout', '200'], { cwd: lib.root, env: cleanEnv(env) });
    const ended = new Promise((resolve) => child.on('exit', (_, signal) => resolve(signal)));
    while (lib.read('pid') === '') await sleep(50);
    child.kill('SIGINT');
    expect(await ended).toBe('SIGINT');
    expect(fs.readdirSync(env.TMPDIR).filter((name) => name.startsWith('tsx-pack-check'))).toEqual([]);
    const state = async () => (await exec('ps', ['-o', 'stat=', '-p', lib.read('pid')])).stdout.trim();
    expect(await state()).toMatch(/^Z?\w?$/);
  });

  test('gives a DOM to the entries that ask, and skips those that are named or for browsers only', async () => {
    const lib = handWritten(
      {},
      {
        exports: {
          './widget': { import: './dist/widget.mjs' },
          './raw/*': './dist/raw/*.js',
          './web': { browser: './dist/raw/a.js' },
        },
        'tsx-pack': { check: { dom: './widget', skip: ['./raw/*'] } },
      },
      {
        'dist/widget.mjs': `customElements.define('x-y', class extends HTMLElement {});
          export const sent = document.createElement('x-y').dispatchEvent(new CustomEvent('a')) && window.innerWidth;`,
        'dist/raw/a.js': 'importScripts("x");',
      },
    );
    const result = await check(lib);
    expect(result.findings).toEqual([]);
    expect(result.entries).toEqual([
      { subpath: './widget', loaded: ['import'] },
      { subpath: './raw/a', loaded: [], skipped: 'check.skip names it' },
      { subpath: './web', loaded: [], skipped: expect.stringContaining('browsers only') },
    ]);
    expect(await lib.fail('check', '--skip', './widgit')).toMatch(
      /no subpath "\.\/widgit"[^]*Did you mean "\.\/widget"/,
    );
  });
});

test('packages and files that consumers would not get are found, though the checkout has them', async () => {
  const lib = handWritten(
    {
      'dev.js': "require('devlop');",
      'lazy.mjs': "export const a = () => import('lodash-es/map.js'), b = () => import('maybe').catch(() => {});",
      'computed.js': "require('tiny-' + 'warning'); ",
      'optional.js': "try { require('perhaps'); } catch {}",
      'peer.js': "require('absent-peer');",
      'data.js': "require('fs').readFileSync(__dirname + '/../data/table.txt');",
      'helper.js': "exports.f = () => require('../helpers/h');",
      'esm.js': "require('esm-only');",
    },
    {
      main: 'dist/optional.js',
      module: 'dist/nowhere.js',
      engines: { node: '>=18' },
      dependencies: { 'esm-only': '1' },
      devDependencies: { devlop: '1' },
      peerDependencies: { 'absent-peer': '1' },
    },
    {
      'data/table.txt': '',
      'helpers/h.js': '',
      'node_modules/esm-only/package.json': { name: 'esm-only', type: 'module', exports: './index.js' },
      'node_modules/esm-only/index.js': 'export {};',
    },
  ).link('devlop', 'lodash-es', 'tiny-warning');
  const result = await check(lib, ['--ignore', 'publint'], { NODE_PATH: lib.path('node_modules') });
  expect(result.tags).toEqual([
    'error missing-file:data/table.txt',
    'error missing-file:dist/nowhere.js',
    'error missing-file:helpers/h.js',
    'error not-installed:absent-peer',
    'error undeclared-dependency:devlop',
    'error undeclared-dependency:lodash-es',
    'error undeclared-dependency:tiny-warning',
    'warning load:./esm',
  ]);
  expect(result.about('undeclared-dependency:devlop')).toContain(
    'dist/dev.js: imports devlop, which is among the devDependencies only',
  );
  expect(result.about('missing-file:dist/nowhere.js')).toContain('module names dist/nowhere.js, which does not exist');
  expect(result.findings.filter(({ fixable }) => fixable).map(({ subject }) => subject)).toEqual(['helpers/h.js']);
});

test('names that differ between formats, environments or the declarations, and wrong types', async () => {
  const lib = project({
    'package.json': {
      exports: {
        './formats': { import: './formats.mjs', require: './formats.js' },
        './envs': { require: { production: './envs.min.js', default: './envs.js' } },
        './typed': { require: './typed.js' },
        './bundled': { module: './bundled.esm.js', require: './bundled.js' },
        './assigned': { import: './assigned.mjs', require: './assigned.js' },
        './masked': { import: { types: './formats.d.ts', default: './masked.mjs' } },
      },
    },
    'formats.mjs': 'export const a = 1, b = 2;',
    'formats.js': 'exports.a = 1;',
    'formats.d.ts': 'export const a: number;',
    'formats.d.mts': 'export const a: number, b: number;',
    'masked.mjs': 'export const a = 1;',
    'envs.js': 'exports.a = exports.debug = 1;',
    'envs.min.js': 'exports.a = 1;',
    'typed.js': 'exports.a = exports.secret = 1;',
    'typed.d.ts':
      "import type { X } from 'dev-types'; export const a: X; export function ghost(): void; export interface I {}",
    'bundled.js': 'exports.a = exports.b = 1;',
    'bundled.esm.js': "export * from './masked.mjs';",
    'assigned.js':
      'module.exports = function f() {}; module.exports.version = 1; module.exports.default = module.exports;',
    'assigned.mjs': 'export default function f() {}',
  });
  const result = await check(lib, ['--ignore', 'types:UntypedResolution,publint:TYPES_NOT_EXPORTED']);
  expect(result.tags).toEqual([
    ...['bundled', 'envs', 'formats', 'typed'].map((name) => `error names:./${name}`),
    'error types:FalseCJS',
    'error undeclared-dependency:dev-types',
    'warning names:./typed',
  ]);
  expect(result.about('names:./formats')).toContain('b is in import, formats.d.mts, but not in require, formats.d.ts.');
  expect(result.about('names:./envs')).toContain('debug is in development, but not in production.');
  expect(result.about('names:./bundled')).toContain('b is in the code that Node loads, but not in bundled.esm.js.');
  expect(result.about('names:./typed')).toMatch(/ghost is in typed\.d\.ts, but not[^]*secret is in the code/);
});

test('commands that cannot start, and fields that npm would not honour', async () => {
  const shebang = '#!/usr/bin/env node';
  const scripts = {
    good: `${shebang}\n`,
    bare: 'run();',
    crlf: `${shebang}\r\n`,
    marked: `\ufeff${shebang}\n`,
    mode: `${shebang}\n`,
  };
  const lib = project({
    ...scripts,
    'package-lock.json': {},
    'package.json': {
      version: 'one',
      publishConfig: { bin: Object.fromEntries(Object.keys(scripts).map((name) => [name, name])) },
    },
  });
  for (const name of ['good', 'bare', 'crlf', 'marked']) fs.chmodSync(lib.path(name), 0o755);
  expect((await check(lib)).tags).toEqual([
    'error bin:bare',
    'error bin:crlf',
    'error bin:marked',
    'error manifest:version',
    'warning bin:mode',
    'warning manifest:publishConfig',
  ]);
  expect((await check(lib, ['--ignore', 'bare,crlf,marked,version'])).ok).toBe(true);
  expect(await lib.fail('check', '--ignore', 'bare,crlf,marked,version', '--strict')).toContain(
    'warning mode: the command mode is not executable.',
  );
});

describe('development text', () => {
  test('is found where a message survives the build', async () => {
    const lib = project({
      'package.json': { main: 'dist/index.js', files: ['dist'], dependencies: { 'tiny-invariant': '1' } },
      'src/index.js': `import ensure from 'tiny-invariant';
        import invariant from 'tiny-invariant';
        export function f(a) {
          ensure(a, 'This one is left behind.');
          invariant(a > 1, 'This one is stripped.');
          invariant(a > 2, 'This one is thrown too.');
          if (a > 3) throw new Error('This one is thrown too.');
        }`,
    }).link('tiny-invariant');
    const result = await check(lib);
    expect(result.tags).toEqual(['warning development-text:src/index.js']);
    expect(result.about('development-text:src/index.js')).toContain(
      'src/index.js:4:21: the development text "This one is left behind." is left in dist/lib.cjs.production.min.js.',
    );
  });

  test('is found where production gets the development build, or __DEV__ is unreplaced', async () => {
    const lib = handWritten(
      { 'switch.js': "module.exports = require('./a.development.js');", 'flag.js': 'exports.f = () => __DEV__;' },
      {},
      { 'dist/a.development.js': 'exports.a = 1;' },
    );
    expect((await check(lib)).tags).toEqual(['error development-text:./switch', 'error development-text:dist/flag.js']);
  });
});

test('--fix makes the safe repairs, keeps the formatting, and changes nothing the second time', async () => {
  const manifest = (files, conditions, other) =>
    `\ufeff{\r\n\t"name": "lib",  "version": "1.0.0",\r\n\t"files": [${files}],\r\n\t"exports": {\r\n\t\t".": { ${conditions} },\r\n\t\t"./other.json": "${other}"\r\n\t}\r\n}`;
  const lib = project({
    'package.json': manifest('"a.js"', '"default": "./a.js", "node": "./a.js"', 'other.json'),
    'a.js': "exports.a = require('./b.js');",
    'b.js': "require('./c.js');",
    'c.js': '',
    'other.json': {},
  });
  const before = await lib.fail('check');
  expect(before).toMatch(/default should be the last[^]*\[publint:EXPORTS_DEFAULT_SHOULD_BE_LAST\]/);
  expect(before).toContain(
    'a.js: imports b.js, which is not in the tarball.\n  Add "b.js" to "files".\n  --fix repairs this.',
  );

  expect(await check(lib, ['--fix'])).toMatchObject({ ok: true, findings: [], fixed: { length: 5 } });
  const repaired = manifest(
    '"a.js", "other.json", "b.js", "c.js"',
    '"node": "./a.js", "default": "./a.js"',
    './other.json',
  );
  expect(lib.read('package.json')).toBe(repaired);
  expect((await check(lib, ['--fix'])).fixed).toEqual([]);
  expect(lib.read('package.json')).toBe(repaired);
});

describe('the outputs', () => {
  test('of a script that does more than build are never replaced, and are reported when missing or stale', async () => {
    const lib = project({
      'package.json': { main: 'dist/index.js', scripts: { build: 'tsx-pack build --format cjs && node patch.js' } },
      '.gitignore': '*.development.js',
      'src/index.js': 'export const a = 1;',
    });
    const missing = await lib.run(['check', '--json']);
    expect(missing.code).toBe(1);
    expect(JSON.parse(missing.stdout).error).toMatchObject({
      where: 'dist',
      remedy: expect.stringContaining('npm run build'),
    });

    await lib.build('--format', 'cjs');
    const built = lib.contents();
    lib.write({ 'src/index.js': 'export const a = 2;' });
    const result = await check(lib);
    expect(result.about('build:stale')).toContain('src/index.js: is newer than the build.');
    expect(result.about('missing-file:dist/lib.cjs.development.js')).toContain('.gitignore leaves it out');
    expect(lib.contents()).toEqual(built);
  });

  test.each([
    [{ build: 'tsx-pack build' }, {}, true],
    [
      { build: `tsx-pack build src/a.ts -f cjs,umd --name "My Lib" --check` },
      { entry: ['src/a.ts'], format: ['cjs', 'umd'], name: 'My Lib' },
      true,
    ],
    [{ prepare: 'husky', prepack: 'tsx-pack build --no-minify' }, { minify: false }, true],
    [{ build: 'rimraf dist && tsx-pack build --no-minify; cp a dist' }, { minify: false }, false],
    [{ build: 'tsx-pack build', postbuild: 'cp a dist' }, {}, false],
    [{ build: 'tsx-pack build --name $NAME --no-minify' }, { minify: false }, false],
    [{ build: 'make' }, {}, false],
  ])('follow the scripts %j', (scripts, options, isPlain) => {
    const unknown = scripts.build?.includes('$') ? ['--name', '$NAME'] : [];
    expect(readBuildScript({ scripts })).toEqual({ name: expect.any(String), options, unknown, isPlain });
  });
});
