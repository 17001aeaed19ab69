import { spawn } from 'node:child_process';
import fs from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { scan } from '../../../dist/tools/shared/scan';
import { BIN, cleanEnv, exec, project } from '../../support/project';
import { check, handWritten } from './support';

test('all that packed files point at is followed, and one cause gives one finding', async () => {
  const lib = project({
    'package.json': {
      files: ['dist'],
      scripts: { postinstall: 'node scripts/setup' },
      browser: { './dist/index.js': './dist/web.js', fs: false, path: 'path-browserify' },
      exports: {
        '.': { own: './dist/index.jsx', source: './src/index.ts', require: './dist/index.js' },
        './theme.css': './dist/theme.css',
        './parts/*': { require: './dist/parts/*.js' },
      },
      dependencies: { near: 'file:../near', sibling: 'workspace:*' },
      peerDependencies: { peer: '1' },
      peerDependenciesMeta: { peer: { optional: true } },
    },
    'dist/index.js': "require('peer'); exports.f = () => new URL('./a.wasm', 'file://' + __filename);",
    'dist/theme.css': "@import '../base.css'; a { background: url(#x), url('https://a.example/b.png') }",
    'dist/parts/a.js': 'window.a = 1;',
    'dist/parts/b.js': 'window.b = 1;',
    'base.css': '',
    'scripts/setup.js': '',
    'node_modules/peer/package.json': {},
    'node_modules/peer/index.js': '',
  });
  const result = await check(lib, ['--ignore', 'publint']);
  expect(result.tags).toEqual([
    'error load:./parts/a',
    ...['base.css', 'dist/a.wasm', 'dist/index.jsx', 'dist/web.js', 'scripts/setup.js'].map(
      (file) => `error missing-file:${file}`,
    ),
    'error uninstallable:near',
    'error uninstallable:sibling',
    'warning optional-peer:peer',
  ]);
  expect(result.about('load:./parts/a')).toContain('The same goes for lib/parts/b.');
  expect(JSON.stringify(result.findings)).not.toContain('check.skip');
});

test('--fix offers a hidden stylesheet, and packs for Yarn what npm packs', async () => {
  const lib = project({
    'package.json': { main: 'dist/index.js', exports: { require: './dist/index.js' } },
    '.gitignore': 'dist',
    'dist/index.js': "require('./part.js');",
    'dist/part.js': '',
    'dist/index.css': '',
  });
  fs.chmodSync(lib.path('package.json'), 0o640);
  expect(await check(lib, ['--fix', '--strict'])).toMatchObject({ findings: [] });
  expect(JSON.parse(lib.read('package.json'))).toMatchObject({
    files: ['dist'],
    exports: { '.': { require: './dist/index.js' }, './index.css': './dist/index.css' },
  });
  expect(fs.statSync(lib.path('package.json')).mode & 0o777).toBe(0o640);
});

test('a build that has lost the names of its CommonJS source is found', async () => {
  const lib = project({
    'package.json': { exports: { require: './dist/index.cjs' } },
    'src/index.js': 'exports.answer = 42;',
    'dist/index.cjs': 'exports.default = { answer: 42 };',
  });
  expect((await check(lib, ['--no-build'])).about('names:.')).toContain('answer is in src/index.js, but not in');
});

test('size says that it has rebuilt, and removes no output', async () => {
  const lib = project({
    'package.json': { main: 'dist/index.js', scripts: { build: 'tsx-pack build --format cjs' } },
    'src/index.js': 'export const a = 1;',
    'dist/lib.umd.js': 'var lib = {};',
  });
  const { stdout } = await lib.run(['size']);
  expect(stdout).toMatch(/^Rebuilt the package first.*--no-build.*\nThis build does not make dist\/lib\.umd\.js/);
  expect(stdout).toMatch(/dist\/lib\.umd\.js +13 B/);
});

test('Plug’n’Play is named as the cause', async () => {
  const lib = project({ 'index.js': '', '.pnp.cjs': '', 'yarn.lock': '' });
  expect(await lib.fail('check')).toMatch(/Plug'n'Play[^]*nodeLinker: node-modules/);
});

test('after SIGKILL, a probe that never yields is ended, and the temporary project goes', async () => {
  const lib = handWritten({
    'hangs.js': `require('fs').appendFileSync(process.env.PID_FILE, process.pid + ' ');
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 400000);`,
  }).write({ pid: '' });
  const env = { PID_FILE: lib.path('pid'), TMPDIR: lib.path('tmp') };
  fs.mkdirSync(env.TMPDIR);
  const child = spawn(process.execPath, [BIN, 'check', '--timeout', '400'], { cwd: lib.root, env: cleanEnv(env) });
  const pids = () => lib.read('pid').split(' ').filter(Boolean);
  while (pids().length < 2) await sleep(50);
  child.kill('SIGKILL');
  while (fs.readdirSync(env.TMPDIR).some((name) => name.startsWith('tsx-pack-check'))) await sleep(50);
  const states = async () => (await exec('ps', ['-o', 'stat=', '-p', pids().join()])).stdout;
  while (/^\s*R/m.test(await states())) await sleep(50);
  expect(await states()).not.toMatch(/^\s*S/m);
});

test.each([
  [
    "import { createRequire as c } from 'module'; const r = c(import.meta.url); r('a'); (r) => r('no');",
    ['module', 'a'],
  ],
  ["const require$1 = (0, m.createRequire)(__filename); require$1.resolve('a'); module.require('b');", ['a', 'b']],
  ["const r = typeof require === 'function' ? require : null; r('a'); { const r = f; r('no'); }", ['a']],
  ["m.createRequire(process.cwd())('no'); require.resolve('no', { paths }); import.meta.resolve('a');", ['a']],
  ["define(function (require) { require('no'); });", []],
])('a require is known under any name: %s', (code, specifiers) => {
  expect(scan(code).imports.map(({ specifier }) => specifier)).toEqual(specifiers);
});
