import fs from 'node:fs';
import path from 'node:path';
import { planMigration } from '../../../dist/tools/migrate';
import { project } from '../../support/project';
import { INDEX, TARBALL, migrate, old, planned } from './support';

describe('the command', () => {
  const BEFORE = `\ufeff{\r\n\t"name": "lib",\r\n\t"files": ["dist",   "src"],\r\n\t"scripts": { "build": "tsdx build" },\r\n\t"devDependencies": {\r\n\t\t"tsdx": "^0.14.1",\r\n\t\t"zod": "3"\r\n\t}\r\n}`;
  const spec = JSON.stringify(`file:${TARBALL}`);
  const AFTER = `\ufeff{\r\n\t"name": "lib",\r\n\t"files": ["dist",   "src"],\r\n\t"scripts": { "build": "tsx-pack build" },\r\n\t"devDependencies": {\r\n\t\t"tsx-pack": ${spec},\r\n\t\t"zod": "3"\r\n\t},\r\n\t"tsx-pack": {\r\n\t\t"legacy": "loose",\r\n\t\t"keepClassNames": false\r\n\t}\r\n}`;
  const files = { ...INDEX, 'package.json': BEFORE, 'tsconfig.json': {} };

  test('shows the diff, keeps the formatting, and changes nothing under --dry-run or the second time', async () => {
    const lib = project(files);
    const before = lib.contents('.');
    const dry = await lib.run(['migrate', '--dry-run']);
    expect(dry.stdout).toContain(
      '-\t"scripts": { "build": "tsdx build" },\n+\t"scripts": { "build": "tsx-pack build" },',
    );
    expect(lib.contents('.')).toEqual(before);

    expect(await lib.run(['migrate', '--no-install'])).toMatchObject({
      code: 0,
      stdout: expect.stringContaining('npm install'),
    });
    const after = { ...before, 'package.json': AFTER, [TARBALL]: expect.any(String) };
    expect(lib.contents('.')).toEqual(after);
    expect(await lib.run(['migrate'])).toMatchObject({ code: 0, stdout: expect.stringContaining('Nothing to change') });
    expect(lib.contents('.')).toEqual(after);
  });

  test("installs with the project's package manager, and still lists what is left if that fails", async () => {
    const lib = project({
      ...INDEX,
      'package.json': old('microbundle', 'microbundle --workers'),
      'yarn.lock': '',
      'tools/yarn': '#!/bin/sh\necho "yarn got $*"\nexit 3\n',
      'tools/yarn.cmd': '@echo yarn got %*\r\n@exit /b 3\r\n',
    });
    fs.chmodSync(lib.path('tools/yarn'), 0o755);
    const result = await lib.run(['migrate'], { PATH: lib.path('tools') + path.delimiter + process.env.PATH });
    expect(result.code).toBe(1);
    expect(result.stdout).toMatch(/yarn got install[^]*dropped --workers/);
    expect(result.stderr).toContain('The files are written');
  });

  test.each([
    [{}, /package.json: neither its dependencies nor its scripts/],
    [{ 'package.json': '{ "name": }' }, /package.json:1:11: is not valid JSON/],
    [{ 'package.json': old('bundlib', 'bundlib'), '.bundlibrc': 'a: [' }, /\.bundlibrc: is not valid YAML/],
    [{ 'package.json': old('bundlib', 'bundlib', { bundlib: 'no.json' }) }, /names no.json, which was not found/],
    [{ 'package.json': old('tsdx', 'tsdx build --tsconfig no.json') }, /no.json: not found/],
  ])('refuses bad input, and changes nothing (%#)', async (bad, message) => {
    const lib = project({ ...INDEX, ...bad });
    const before = lib.contents('.');
    await expect(planMigration(lib.root)).rejects.toMatchObject({
      name: 'UserError',
      message: expect.stringMatching(message),
    });
    expect(lib.contents('.')).toEqual(before);
  });
});

describe('tsdx and dts-cli', () => {
  test('--name still names the files, and the global and the globals stay', async () => {
    const { lib, config } = await migrate({
      'src/index.tsx': `import React from 'react'; import DOM from 'react-dom'; export const a = <b>{DOM}</b>;`,
      'package.json': old('tsdx', 'tsdx build --format cjs,esm,umd --name MyLib', {
        module: 'dist/mylib.esm.js',
        peerDependencies: { react: '*', 'react-dom': '*' },
      }),
    });
    expect(config).toMatchObject({
      fileName: 'mylib',
      legacy: 'loose',
      jsx: 'React.createElement',
      globals: { 'react-dom': 'DOM' },
    });
    expect(await planned(lib, { format: ['cjs', 'esm', 'umd'] })).toEqual(
      [
        'index.js',
        'mylib.cjs.development.js',
        'mylib.cjs.production.min.js',
        'mylib.esm.js',
        'mylib.umd.development.js',
        'mylib.umd.production.min.js',
      ].map((name) => `dist/${name}`),
    );
    const plain = await migrate({
      ...INDEX,
      'package.json': old('tsdx', 'tsdx build --format umd', { name: '@a/my-lib' }),
    });
    expect(plain.config.name).toBe('@a/my-lib');
  });

  test('a promised file is built, and is skipped only if it has no source', async () => {
    const { lib, notes } = await migrate({
      ...INDEX,
      'package.json': old('tsdx', 'tsdx build', { module: 'dist/other.js', bin: 'dist/cli.js' }),
    });
    expect(await planned(lib)).toEqual(
      ['index.js', 'lib.cjs.development.js', 'lib.cjs.production.min.js', 'lib.esm.js', 'other.js'].map(
        (name) => `dist/${name}`,
      ),
    );
    expect(notes).toMatch(/^package.json: bin names dist\/cli.js, for which no source was found[^\n]*$/);
  });

  test("the syntax level follows the browserslist, or the old tool's Node", async () => {
    const listed = await migrate({
      ...INDEX,
      'package.json': old('tsdx', 'tsdx build', { browserslist: ['chrome 100'] }),
    });
    expect(listed.config.legacy).toBeUndefined();
    const node = (engines) =>
      migrate({ ...INDEX, 'package.json': old('dts-cli', 'dts build --target node', { engines }) });
    expect((await node({})).pkg.browserslist).toEqual(['node 10']);
    expect((await node({ node: '>=10' })).pkg.browserslist).toBeUndefined();
  });

  test("tests keep tsdx's jsdom, and helpers in __tests__ stay helpers", async () => {
    const files = { ...INDEX, 'package.json': old('tsdx', 'tsdx test'), 'src/__tests__/helper.ts': '' };
    const plain = await migrate({ ...files, 'test/a.test.ts': 'spyOn(console, "log");' });
    expect(plain.pkg.jest).toEqual({
      testEnvironment: 'jsdom',
      testMatch: ['**/*.(spec|test).{ts,tsx,js,jsx}'],
      testRunner: 'jest-jasmine2',
    });
    expect(Object.keys(plain.pkg.devDependencies)).toEqual(['jest-jasmine2', 'tsx-pack']);
    expect(plain.notes).toContain('test/a.test.ts: may rely on the globals or the timing of jasmine2');
    const withFile = await migrate({
      ...files,
      'jest.config.js': `// testEnvironment: 'node'\nrequire('tsdx/dist/createJestConfig');`,
    });
    expect(withFile.pkg).toMatchObject({ scripts: { build: 'tsx-pack test --env=jsdom' } });
    expect(withFile.notes).toMatch(/will count as a test[^]*jest.config.js: loads tsdx/);
    const chosen = await migrate({ ...files, 'jest.config.js': `module.exports = { testEnvironment: 'node' };` });
    expect(chosen.pkg.scripts.build).toBe('tsx-pack test');
  });

  test("a dts-cli config imports tsx-pack's names, and its undeclared plugins are listed", async () => {
    const { lib, notes } = await migrate({
      ...INDEX,
      'package.json': old('dts-cli', 'dts build'),
      'dts.config.ts': `import { defineConfig, type DtsOptions } from "dts-cli";\nimport replace from '@rollup/plugin-replace';`,
    });
    expect(lib.read('dts.config.ts')).toContain(
      'import { defineConfig, type HookOptions as DtsOptions } from "tsx-pack";',
    );
    expect(notes).toContain('dts.config.ts: uses @rollup/plugin-replace');
  });

  test('says what keeps the project off the native compiler', async () => {
    const files = {
      ...INDEX,
      'tsconfig.json': { compilerOptions: { moduleResolution: 'node', baseUrl: 'src', target: 'ES5' } },
    };
    const { tips } = await migrate({ ...files, 'package.json': old('tsdx', 'tsdx build') });
    expect(tips).toMatch(/^tsconfig.json: is all that keeps[^]*"target"[^]*"bundler"[^]*"\.\/src\/\*"/);
    const declared = await migrate({
      ...files,
      'package.json': old('tsdx', 'tsdx build', { dependencies: { typescript: '^3.9.7' } }),
    });
    expect(declared.tips).toMatch(/^package.json: declares TypeScript 3.9[^]*"bundler"/);
    expect(declared.notes).toContain('@types/node@ts3.9');
    expect((await migrate({ ...INDEX, 'package.json': old('tsdx', 'tsdx build') })).tips).toBe('');
  });
});

test("a workspace moves from its root, or a package at a time, and pnpm's settings stay", async () => {
  const files = {
    'package.json': { packageManager: 'pnpm@12.0.0', devDependencies: { 'dts-cli': '2' } },
    'pnpm-workspace.yaml': "# ours\npackages:\n  - 'packages/*'\n",
    'packages/a/package.json': { name: 'a', scripts: { build: 'dts build' } },
    'packages/a/src/index.ts': 'export {};',
    'example/package.json': old('tsdx', 'tsdx build'),
  };
  const { lib, pkg } = await migrate(files);
  const member = JSON.parse(lib.read('packages/a/package.json'));
  expect(member).toMatchObject({ scripts: { build: 'tsx-pack build' }, 'tsx-pack': { legacy: 'loose' } });
  expect([Object.keys(pkg.devDependencies), member.devDependencies]).toEqual([['tsx-pack'], undefined]);
  expect(lib.read('example/package.json')).toContain('tsdx build');
  expect(lib.read('pnpm-workspace.yaml')).toMatch(/^# ours\npackages:\n {2}- 'packages\/\*'\nallowBuilds:\n/);

  const other = project(files);
  const alone = await planMigration(other.path('packages/a'));
  expect(alone).toMatchObject({
    installRoot: other.root,
    manager: { name: 'pnpm' },
    notes: [{ where: '../../package.json' }],
  });
  expect(alone.changes[0].after).toContain('"tsx-pack": "file:vendor/');
});
