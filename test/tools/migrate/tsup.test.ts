import { planMigration } from '../../../dist/tools/migrate';
import { project } from '../../support/project';
import { INDEX, flagsOf, installed, migrate, old, planned } from './support';

const DUAL = { main: 'dist/index.js', module: 'dist/index.mjs', types: 'dist/index.d.ts' };

test.each([
  ['tsup src/index.ts', {}, ['dist/index.js']],
  ['tsup src/index.ts --format cjs,esm --dts', DUAL, ['dist/index.js', 'dist/index.mjs']],
  [
    'tsup src/*.ts --format esm --format cjs -d lib',
    { type: 'module' },
    ['lib/b.cjs', 'lib/b.js', 'lib/index.cjs', 'lib/index.js'],
  ],
  ['tsup --entry.main src/b.ts --format iife --global-name B', {}, ['dist/main.global.js']],
  ['tsup-node src/index.ts --format esm,cjs --legacy-output', {}, ['dist/esm/index.js', 'dist/index.js']],
  ['tsdown', { type: 'module' }, ['dist/index.mjs']],
  ['tsdown -f esm -f cjs --platform neutral', { type: 'module' }, ['dist/index.cjs', 'dist/index.js']],
  ['tsdown', { type: 'module', devDependencies: { tsdown: '^0.12.0' } }, ['dist/index.js']],
])('%s keeps its files', async (build, fields, files) => {
  const tool = build.startsWith('tsup') ? 'tsup' : 'tsdown';
  const { lib, pkg, config, notes } = await migrate({
    ...INDEX,
    'src/b.ts': 'export {};',
    'package.json': old(tool, build, fields),
  });
  expect(pkg.scripts.build).toBe('tsx-pack build');
  expect(config).toMatchObject({ splitEnv: false, skipRewrites: 'all', sourcemap: false });
  expect(await planned(lib)).toEqual(files);
  expect(notes).not.toMatch(/will not|will stop/);
});

test("package.json's key moves and goes, and flags win over it", async () => {
  const { pkg, config } = await migrate({
    ...INDEX,
    'package.json': old('tsup', 'tsup --target node18 --no-minify && tsup --watch src', {
      tsup: { entry: ['src/index.ts'], target: 'es2017', minify: true, clean: true, onSuccess: 'echo done' },
    }),
  });
  expect(pkg.tsup).toBeUndefined();
  expect(pkg.scripts.build).toMatch(/^tsx-pack build && tsx-pack build --watch /);
  expect(config).toMatchObject({ syntax: 'node18', onSuccess: 'echo done', types: false });
  expect([config.minify, config.clean]).toEqual([undefined, undefined]);
});

test('a list of configs builds what it built, without the tool, and what cannot move is listed', async () => {
  const { lib, pkg, notes } = await migrate({
    ...installed('kept', 'exports.where = "outside";'),
    ...installed('dev', 'exports.where = "dev";'),
    ...installed('forced', 'exports.where = "forced";'),
    'src/look.css': '.a { color: red }',
    'src/index.js': `import './look.css';
      import { where as kept } from 'kept'; import { where as dev } from 'dev'; import { where as forced } from 'forced';
      const warning = [];
      export const seen = [kept, dev, forced, VERSION, HERE, process.env.API, import.meta.env.API, typeof __DEV__];
      export const pick = (value) => value?.a;`,
    'src/cli.js': 'console.log(typeof __dirname.toString());',
    'shared.ts': `export const usual: object = { clean: true };`,
    'tsup.config.ts': `import { defineConfig, type Options } from 'tsup';
      import { sassPlugin } from 'esbuild-sass-plugin';
      import { version } from './package.json';
      import { usual } from './shared';
      export default defineConfig((flags: Options) => [
        { ...usual, entry: ['src/index.js'], format: ['cjs', 'esm'], target: 'es2019', minify: !flags.watch,
          external: ['kept'], noExternal: [/^forc/], env: { API: 'a"b' },
          define: { VERSION: JSON.stringify(version), HERE: 'globalThis.place' },
          outExtension: ({ format }) => ({ js: format === 'cjs' ? '.cjs' : '.mjs' }),
          esbuildOptions(options) { options.banner = { js: '/* v' + version + ' */' }; options.mangleProps = /_$/; },
          esbuildPlugins: [sassPlugin()], onSuccess: async () => {} },
        { entry: { 'bin/run': 'src/cli.js' }, format: 'esm', shims: true, banner: { js: '#!/usr/bin/env node' } },
      ]);`,
    'package.json': {
      version: '1.2.3',
      main: 'dist/index.cjs',
      bin: 'dist/bin/run.mjs',
      scripts: { build: 'tsup' },
      dependencies: { forced: '1' },
      devDependencies: { tsup: '8', kept: '1', dev: '1' },
    },
  });
  for (const text of [
    '"esbuildPlugins" cannot move: esbuild-sass-plugin',
    'sets mangleProps',
    '"onSuccess" is a function',
  ])
    expect(notes).toContain(text);
  expect(flagsOf(pkg.scripts.build).profile).toHaveLength(2);

  lib.write({ 'package.json': { ...pkg, version: '2.0.0' } });
  await lib.build(...pkg.scripts.build.split(' ').slice(2));
  expect(lib.list()).toEqual(['bin/run.mjs', 'index.cjs', 'index.css', 'index.mjs']);
  expect(lib.read('dist/index.cjs')).toMatch(/^\/\* v2\.0\.0 \*\/\n(?![^]*\?\.)/);
  lib.remove('node_modules/dev');
  lib.remove('node_modules/forced');
  lib.write(installed('kept', 'exports.where = "changed";'));
  const seen = ['changed', 'dev', 'forced', '2.0.0', 'here', 'a"b', 'a"b', 'undefined'];
  expect(
    await lib.node(`globalThis.place = 'here';
      const run = require('child_process').execFileSync(process.execPath, ['dist/bin/run.mjs']);
      return [require('./dist/index.cjs').seen, (await import('./dist/index.mjs')).seen, String(run).trim()];`),
  ).toEqual([seen, seen, 'string']);
});

test('styles are injected in a page, and the public folder is copied', async () => {
  const { lib } = await migrate({
    'src/index.js': `import './look.css'; export const a = 1;`,
    'src/look.css': '.a { color: red }',
    'public/robots.txt': 'top',
    'public/fonts/.keep': '',
    'public/fonts/a.js': 'as it is',
    'package.json': old('tsup', 'tsup src/index.js --inject-style --publicDir -d lib'),
  });
  await lib.build();
  expect(lib.list('lib')).toEqual(['fonts/.keep', 'fonts/a.js', 'index.js', 'robots.txt']);
  expect(lib.read('lib/fonts/a.js')).toBe('as it is');
  expect(
    await lib.node(`const { a } = require('./lib/index.js'), added = [];
      globalThis.document = { createElement: (tag) => ({ tag }), head: { appendChild: (one) => added.push(one) } };
      delete require.cache[require.resolve('./lib/index.js')];
      require('./lib/index.js');
      return [a, added];`),
  ).toEqual([1, [{ tag: 'style', textContent: expect.stringMatching(/\.a\s*\{\s*color:\s*red/) }]]);
});

test("tsdown's own words move too", async () => {
  const { config, notes } = await migrate({
    'src/index.ts': `import 'dep'; export default 1;`,
    'tsdown.config.mjs': `import { defineConfig } from 'tsdown/config';
      export default defineConfig({ format: ['cjs'], unbundle: true, deps: { alwaysBundle: ['dep'] }, publint: true,
        define: { MODE: JSON.stringify(process.env.NOT_SET_ANYWHERE ?? 'plain') } });`,
    'package.json': old('tsdown', 'tsdown', { dependencies: { dep: '1' }, engines: { node: '>=18' } }),
  });
  expect(config).toMatchObject({
    preserveModules: true,
    inline: ['dep'],
    exportEquals: true,
    define: { MODE: 'plain' },
  });
  expect(config.syntax).toBeUndefined();
  expect(notes).toMatch(/"publint" cannot move[^]*reads process.env.NOT_SET_ANYWHERE/);
});

test.each([
  [{ 'tsup.config.js': 'throw new Error("no");' }, 'tsup', /tsup.config.js: failed to load: no/],
  [{ 'tsup.config.js': 'export default 1;' }, 'tsup', /gives no options/],
  [{}, 'tsup --config gone.ts', /gone.ts, which was not found/],
])('a bad config is refused (%#)', async (files, build, message) => {
  const lib = project({ ...INDEX, ...files, 'package.json': old('tsup', build) });
  await expect(planMigration(lib.root)).rejects.toMatchObject({
    name: 'UserError',
    message: expect.stringMatching(message),
  });
});
