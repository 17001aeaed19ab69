import fs from 'node:fs';
import path from 'node:path';
import { parse } from 'acorn';
import { analyzePackage } from '../dist';
import { parseFlags } from '../dist/cli/parse-flags';
import { command } from '../dist/commands/build';
import { planMigration } from '../dist/migrate';
import { REPO, project } from './support/project';

// test/installed/migrate.test.ts compares with what the real tools build.

async function migrate(files) {
  const lib = project(files);
  const migration = await planMigration(lib.root);
  await migration.save();
  expect((await planMigration(lib.root)).changes).toEqual([]);
  const text = (list) => list.map(({ where, problem, remedy = '' }) => `${where}: ${problem} ${remedy}`).join('\n');
  const pkg = JSON.parse(lib.read('package.json'));
  return { lib, pkg, config: pkg['tsx-pack'], notes: text(migration.notes), tips: text(migration.tips) };
}

/** The files of code that a build would write. */
async function planned(lib, options = {}) {
  const { files } = await analyzePackage(lib.root, options);
  return files
    .filter(({ kind }) => kind !== 'types')
    .map(({ file }) => file)
    .sort();
}

const flagsOf = (script) => parseFlags(script.split(' ').slice(2), command).flags;
const old = (tool, build, more = {}) => ({ scripts: { build }, devDependencies: { [tool]: '*' }, ...more });
const INDEX = { 'src/index.ts': 'export const a = 1;' };
const installed = (name, code) => ({
  [`node_modules/${name}/package.json`]: { name, version: '1.0.0' },
  [`node_modules/${name}/index.js`]: code,
});

describe('the command', () => {
  const BEFORE = `\ufeff{\r\n\t"name": "lib",\r\n\t"files": ["dist",   "src"],\r\n\t"scripts": { "build": "tsdx build" },\r\n\t"devDependencies": {\r\n\t\t"tsdx": "^0.14.1",\r\n\t\t"zod": "3"\r\n\t}\r\n}`;
  const spec = JSON.stringify(`file:${REPO.replaceAll(path.sep, '/')}`);
  const AFTER = `\ufeff{\r\n\t"name": "lib",\r\n\t"files": ["dist",   "src"],\r\n\t"scripts": { "build": "tsx-pack build" },\r\n\t"devDependencies": {\r\n\t\t"tsx-pack": ${spec},\r\n\t\t"zod": "3"\r\n\t},\r\n\t"tsx-pack": {\r\n\t\t"legacy": true\r\n\t}\r\n}`;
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
    expect(lib.contents('.')).toEqual({ ...before, 'package.json': AFTER });
    expect(await lib.run(['migrate'])).toMatchObject({ code: 0, stdout: expect.stringContaining('Nothing to change') });
    expect(lib.contents('.')).toEqual({ ...before, 'package.json': AFTER });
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
      legacy: true,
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

  test('a field that the old tool never filled is skipped and listed', async () => {
    const { lib, notes } = await migrate({
      ...INDEX,
      'package.json': old('tsdx', 'tsdx build', { module: 'dist/other.js', bin: 'dist/cli.js' }),
    });
    expect(await planned(lib)).toEqual(
      ['index.js', 'lib.cjs.development.js', 'lib.cjs.production.min.js', 'lib.esm.js'].map((name) => `dist/${name}`),
    );
    expect(notes).toMatch(/module names dist\/other.js, which tsdx did not write[^]*bin names dist\/cli.js/);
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
    const plain = await migrate({ ...files, 'test/a.test.ts': 'expect(f).toBeCalled();' });
    expect(plain.pkg.jest).toEqual({ testEnvironment: 'jsdom', testMatch: ['**/*.(spec|test).{ts,tsx,js,jsx}'] });
    expect(plain.notes).toContain('test/a.test.ts: uses a short name of a matcher');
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

describe('microbundle', () => {
  test('the build gives single minified files, module.exports, h() and bundled devDependencies', async () => {
    const { lib } = await migrate({
      ...installed('shout', 'export const shout = (text) => text.toUpperCase();'),
      ...installed('kept', 'exports.default = "!";'),
      'src/index.js': `import { shout } from 'shout';
        import mark from 'kept';
        const h = (tag, props, child) => [tag, child];
        export default function render(text) { return <b>{shout(text) + mark}</b>; }`,
      'package.json': {
        name: 'my-lib',
        main: 'dist/foo.js',
        module: 'dist/foo.module.js',
        scripts: { build: 'microbundle' },
        dependencies: { kept: '1' },
        devDependencies: { microbundle: '^0.15.1', shout: '1' },
      },
    });
    await lib.build();
    lib.remove('node_modules/shout');
    expect(lib.list().filter((file) => !file.endsWith('.map'))).toEqual([
      'foo.js',
      'foo.modern.mjs',
      'foo.module.js',
      'foo.umd.js',
    ]);
    const results = await lib.node(`return [require('./dist/foo.js')('a'), require('./dist/foo.umd.js')('a')];`);
    expect(results).toEqual([
      ['b', 'A!'],
      ['b', 'A!'],
    ]);
    expect(lib.read('dist/foo.js').trim().split('\n')).toHaveLength(2);
    expect(() => parse(lib.read('dist/foo.module.js'), { ecmaVersion: 2015, sourceType: 'module' })).not.toThrow();
    expect(() => parse(lib.read('dist/foo.js'), { ecmaVersion: 5 })).not.toThrow();
  });

  test.each([
    [`export default 1; export { T } from './b'; export type U = 1; export interface V {}`, true],
    [`export { default } from './b'; export type { value } from './b';`, true],
    [`export default 1; export * from './b';`, undefined],
    [`export default 1; export * from 'elsewhere';`, undefined],
    [`// export default\nexport const a = 1;`, undefined],
  ])('%s gives exportEquals: %s', async (code, expected) => {
    const b = 'export type T = 1; export const value = 1; export default 2;';
    const { config } = await migrate({
      'src/index.ts': code,
      'src/b.ts': b,
      'package.json': old('microbundle', 'microbundle'),
    });
    expect(config.exportEquals).toBe(expected);
  });

  test.each([
    [{}, {}, ['dist/lib.esm.mjs', 'dist/lib.js', 'dist/lib.modern.mjs', 'dist/lib.umd.js']],
    [
      { devDependencies: { microbundle: '^0.14.2' } },
      {},
      ['dist/lib.esm.js', 'dist/lib.js', 'dist/lib.modern.js', 'dist/lib.umd.js'],
    ],
    [
      {
        type: 'module',
        main: './dist/a.cjs',
        module: './dist/a.module.js',
        unpkg: './dist/a.umd.js',
        exports: { require: './dist/a.cjs', default: './dist/a.js' },
      },
      {},
      ['dist/a.cjs', 'dist/a.js', 'dist/a.module.js', 'dist/a.umd.js'],
    ],
    [
      { main: 'dist/a.umd.js', scripts: { build: 'microbundle -f modern,umd' } },
      { format: ['modern', 'umd'] },
      ['dist/a.modern.mjs', 'dist/a.umd.js'],
    ],
    [
      { main: 'dist/a.js', scripts: { build: 'microbundle -o out -f cjs,es' } },
      { format: ['cjs', 'esm'] },
      ['out/lib.esm.mjs', 'out/lib.js'],
    ],
    [
      { main: 'dist/a.js', source: ['src/index.ts', 'src/b.ts'], scripts: { build: 'microbundle -f cjs,umd' } },
      { format: ['cjs', 'umd'] },
      ['dist/a.js', 'dist/a.umd.js', 'dist/b.js', 'dist/b.umd.js'],
    ],
  ])('the file names stay (%#)', async (fields, flags, files) => {
    const { lib, notes } = await migrate({
      ...INDEX,
      'src/b.ts': 'export {};',
      'package.json': old('microbundle', 'microbundle', fields),
    });
    expect(await planned(lib, flags)).toEqual(files);
    expect(notes).not.toMatch(/will not|will stop/);
  });

  test('commands that differ get flags or profiles, and leave one another their files', async () => {
    const { lib, pkg, config, notes } = await migrate({
      ...INDEX,
      'src/cli.ts': 'console.log(1);',
      'package.json': {
        main: 'dist/lib.js',
        types: 'dist/index.d.ts',
        bin: 'dist/cli.js',
        scripts: {
          build: 'microbundle -f cjs',
          'build:cli': 'microbundle -i src/cli.ts -o dist/cli.js -f cjs --target node',
          'build:web': 'microbundle -f umd -o web/page.js',
          dev: 'microbundle watch -f cjs',
          debug: 'npm run build -- --output debug',
        },
      },
    });
    expect(config.clean).toBe(false);
    expect(await planned(lib, flagsOf(pkg.scripts.build))).toEqual(['dist/lib.js']);
    expect(flagsOf(pkg.scripts.dev)).toEqual(flagsOf(pkg.scripts.build));
    expect(pkg.scripts['build:web']).toBe('tsx-pack build -f umd --profile web');
    expect(await planned(lib, flagsOf(pkg.scripts['build:web']))).toEqual(['web/page.umd.js']);
    expect(notes).toContain('scripts.debug: passes flags on to "build"');
    const cli = await analyzePackage(lib.root, flagsOf(pkg.scripts['build:cli']));
    expect(cli.files.map(({ file }) => file)).not.toContain('dist/index.d.ts');
    expect(cli.files.filter(({ kind }) => kind !== 'types')).toMatchObject([{ file: 'dist/cli.js', minify: false }]);
  });

  test('--cwd configures the package that it names', async () => {
    const { lib, pkg } = await migrate({
      'hooks/package.json': { name: 'hooks', main: 'dist/hooks.js' },
      'hooks/src/index.js': 'export const a = 1;',
      'package.json': old('microbundle', 'microbundle --cwd hooks -f cjs && (cd hooks && microbundle -f cjs)'),
    });
    expect(pkg.scripts.build).toBe('tsx-pack build --cwd hooks -f cjs && (cd hooks && tsx-pack build -f cjs)');
    expect(pkg['tsx-pack']).toBeUndefined();
    expect(JSON.parse(lib.read('hooks/package.json'))['tsx-pack']).toMatchObject({ splitEnv: false, minify: true });
  });

  test('values that the flags of tsx-pack would read otherwise move to the config', async () => {
    const build = `microbundle --define A=1.5,B=2,@c=d --external 'react,(a|b)-x' --name global.acme`;
    const { pkg, config } = await migrate({
      ...INDEX,
      'package.json': old('microbundle', build, { 'tsx-pack': { legacy: false } }),
    });
    expect(pkg.scripts.build).toBe('tsx-pack build');
    expect(config).toMatchObject({
      define: { A: '1.5', B: 2, '@c': 'd' },
      external: ['react', '/^((a|b)-x)($|\\/)/'],
      name: 'acme',
      extend: true,
      legacy: false,
    });
  });

  test.each([
    [{ jsx: 'react-jsx' }, ' --jsx React.createElement', '', undefined],
    [{ jsx: 'react', jsxFactory: 'm' }, '', '', undefined],
    [{ jsx: 'react' }, '', '', 'h'],
    [{ jsx: 'preserve', jsxFactory: 'm' }, '', '', 'h'],
    [{}, ' --jsxImportSource preact', ' --jsxImportSource preact', undefined],
  ])('JSX under %j%s', async (compilerOptions, before, after, jsx) => {
    const { pkg, config } = await migrate({
      'src/index.tsx': 'export const a = <b />;',
      'tsconfig.json': { compilerOptions },
      'package.json': old('microbundle', `microbundle${before}`),
    });
    expect([pkg.scripts.build, config.jsx]).toEqual([`tsx-pack build${after}`, jsx]);
  });
});

describe('bundlib', () => {
  const FIELDS = { main: 'dist/a.js', module: 'dist/a.mjs', browser: 'dist/web.js', bin: 'dist/run.js' };

  test('its selective options give the same files', async () => {
    const { lib } = await migrate({
      ...installed('dep', 'exports.value = 7;'),
      'src/main.js': `import { value } from 'dep';\nexport default () => value;`,
      'src/tool.js': `console.log('ran');`,
      '.bundlibrc':
        'input: { api: src/main.js, bin: src/tool.js }\nformat: iife\nname: Acme\nmin: browser\nsourcemap: [main]\nskip: { module: true }\n',
      'package.json': old('bundlib', 'bundlib', { ...FIELDS, dependencies: { dep: '1' } }),
    });
    expect(lib.exists('.bundlibrc')).toBe(false);
    await lib.build();
    expect(lib.list()).toEqual(['a.js', 'a.js.map', 'run.js', 'web.js', 'web.min.js']);
    const inPage = (file) => `require('vm').runInNewContext(require('fs').readFileSync('${file}', 'utf8') + ';Acme()')`;
    expect(
      await lib.node(`return [require('./dist/a.js')(), ${inPage('dist/web.js')}, ${inPage('dist/web.min.js')}];`),
    ).toEqual([7, 7, 7]);
    expect(lib.read('dist/run.js')).toMatch(/^#!.*\n.*ran/);
    const lines = (file) => lib.read(`dist/${file}`).trim().split('\n').length;
    expect([lines('a.js'), lines('web.min.js'), lines('web.js') > 5]).toEqual([2, 1, true]);
  });

  test.each([
    [{ bundlib: { id: 'x', globals: ['vue'] } }, {}, false],
    [{ bundlib: 'own.yaml' }, { 'own.yaml': 'id: x\nglobals: { vue: vue }' }, false],
    [{}, { '.bundlibrc.json': { id: 'x', globals: ['vue'], min: null } }, false],
    [{}, { '.bundlibrc.json': { id: 'x', globals: ['vue'], odd: 1, interop: 'wrong' } }, true],
    [{}, { 'bundlib.config.js': `module.exports = { id: 'x', globals: ['vue'] };` }, true],
  ])('the config is read wherever it is, and goes only if all of it moved (%#)', async (fields, files, stays) => {
    const { lib, pkg, config, notes } = await migrate({
      ...INDEX,
      ...files,
      'package.json': old('bundlib', 'bundlib', { ...FIELDS, ...fields }),
    });
    expect(config).toMatchObject({ amdId: 'x', globals: { vue: 'vue' } });
    expect(pkg.bundlib).toBeUndefined();
    expect([Object.keys(files).some((file) => lib.exists(file)), notes.includes('Delete the file')]).toEqual([
      stays,
      stays,
    ]);
    expect(await planned(lib)).toEqual(['dist/a.js', 'dist/a.mjs', 'dist/run.js', 'dist/web.js']);
  });
});

test('tszip keeps a file for each module', async () => {
  const { lib, pkg } = await migrate({
    'src/index.ts': `export { b } from './b/util';`,
    'src/b/index.ts': `export { b as again } from './util';`,
    'src/b/util.ts': 'export const b = {};',
    'src/b/look.css': 'a{}',
    'package.json': old('@tszip/tszip', 'tszip build', {
      type: 'module',
      module: './dist/index.js',
      exports: { '.': './dist/index.js', './*': './dist/*/index.js' },
      dependencies: { tszip: '1' },
    }),
  });
  expect(pkg.dependencies).toEqual({ tszip: '1' });
  await lib.build();
  expect(lib.list().filter((file) => !file.endsWith('.d.ts'))).toEqual([
    'b/index.js',
    'b/look.css',
    'b/util.js',
    'index.js',
  ]);
  expect(await lib.node(`return (await import('lib')).b === (await import('lib/b')).again;`)).toBe(true);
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
  expect(member).toMatchObject({ scripts: { build: 'tsx-pack build' }, 'tsx-pack': { legacy: true } });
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
  expect(alone.changes[0].after).toContain('"tsx-pack": "file:');
});
