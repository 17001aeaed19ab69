import fs from 'node:fs';
import { exec, project } from '../../support/project';

const COUNTER = {
  'src/state.ts': `export const state = { count: 0 };`,
  'src/index.ts': `import { state } from './state';\nexport const bump = () => ++state.count;\nexport const env = process.env.NODE_ENV;`,
  'src/peek.ts': `import { state } from './state';\nexport const peek = () => state.count;`,
};
const NODE_TYPES = { 'src/env.d.ts': `declare const process: { env: Record<string, string>; argv: string[] };` };

test('subpaths, patterns and a self-import share one state, by require and by import', async () => {
  const dual = (name) => ({ import: `./dist/${name}.js`, require: `./dist/${name}.cjs` });
  const lib = project({
    ...COUNTER,
    ...NODE_TYPES,
    'src/tools/twice.ts': `import { bump } from 'lib';\nexport const twice = () => (bump(), bump());`,
    'src/tools/twice.test.ts': `export const broken: number = 'test';`,
    'package.json': {
      type: 'module',
      module: 'dist/lib.esm.js',
      exports: {
        '.': dual('index'),
        './peek': dual('peek'),
        './tools/*': dual('tools/*'),
        './package.json': './package.json',
      },
    },
  });
  expect((await lib.build()).stderr).toBe('');
  const use = (load) => `
    const [{ bump, env }, { peek }, { twice }] = [${['lib', 'lib/peek', 'lib/tools/twice'].map((name) => `${load}('${name}')`)}];
    bump(); twice(); return [peek(), env];`;
  expect(await lib.node(use('require'), { env: { NODE_ENV: 'production' } })).toEqual([3, 'production']);
  expect(await lib.node(use('require'), { env: { NODE_ENV: 'test' } })).toEqual([3, 'development']);
  expect(await lib.node(use('await import'), { env: { NODE_ENV: 'test' } })).toEqual([3, 'test']);
  expect(await lib.node(`(await import('./dist/lib.esm.js')).bump(); return (await import('lib/peek')).peek();`)).toBe(
    1,
  );
  expect(lib.list()).toEqual(expect.arrayContaining(['peek.d.ts', 'peek.d.cts', 'tools/twice.d.cts']));
  expect(lib.list().filter((file) => file.includes('test'))).toEqual([]);
});

test("globbed entries have dts-cli's layout below --outDir, and the hook sees them all", async () => {
  const lib = project({
    ...COUNTER,
    ...NODE_TYPES,
    'src/x/y.ts': `export { peek } from '../peek';`,
    'tsx-pack.config.js': `exports.rollup = (config, { entries }) => (console.log('entries:', entries.length), config);`,
  });
  const { stdout } = await lib.build('-i', 'src/index.ts', '-i', 'src/x/*.ts', '-o', 'out');
  expect(stdout.match(/entries: \d+/g)).toEqual(Array(3).fill('entries: 2'));
  const counts = await lib.node(`
    require('./out/index.js').bump();
    const esm = await import('./out/index.esm.js'); esm.bump(); esm.bump();
    return [require('./out/x/y.js').peek(), (await import('./out/x/y.esm.js')).peek()];`);
  expect(counts).toEqual([1, 2]);
  expect([lib.exists('out/x/y.d.ts'), lib.exists('dist')]).toEqual([true, false]);
});

test('conditions choose the environment and the target, also of what is bundled', async () => {
  const lib = project({
    'src/index.js': `
      import { ok } from 'devlop';
      export { where } from '#where';
      export const env = process.env.NODE_ENV;
      export function asserts() { try { ok(false); return false; } catch { return true; } }`,
    ...Object.fromEntries(['node', 'browser'].map((name) => [`src/${name}.js`, `export const where = '${name}';`])),
    'package.json': {
      type: 'module',
      imports: { '#where': { node: './src/node.js', default: './src/browser.js' } },
      exports: {
        development: { require: './dist/dev.cjs', default: './dist/dev.js' },
        production: './dist/prod.js',
        browser: './dist/index.browser.js',
        node: './dist/index.js',
      },
      devDependencies: { devlop: '*' },
    },
  }).link('devlop');
  await lib.build('--inline', 'devlop');
  lib.remove('node_modules');
  const under = (condition, load = 'await import') =>
    lib.node(`const lib = ${load}('lib'); return [lib.env, lib.asserts(), lib.where];`, {
      flags: ['--conditions', condition],
      env: { NODE_ENV: 'mine' },
    });
  expect(await under('development')).toEqual(['development', true, 'browser']);
  expect(await under('development', 'require')).toEqual(['development', true, 'browser']);
  expect(await under('production')).toEqual(['production', false, 'browser']);
  expect(await under('browser')).toEqual(['mine', false, 'browser']);
  expect(await under('other')).toEqual(['mine', false, 'node']);
});

test('commands run as programs, share state with a Node library, and leave a launcher alone', async () => {
  const launcher = `#!/usr/bin/env node\nimport '../dist/cli.js';\n`;
  const lib = project({
    ...COUNTER,
    ...NODE_TYPES,
    'src/cli.ts': `import { bump } from './index';\nbump();\nimport(process.argv[2]).then(({ peek }) => console.log(peek()));`,
    'src/bin/old.ts': `#!/usr/bin/env node\nconsole.log(process.env.NODE_ENV);`,
    'src/launch.ts': `export {};`,
    'bin/launch.js': launcher,
    'package.json': {
      type: 'module',
      exports: { '.': './dist/index.js', './peek': './dist/peek.js' },
      bin: { tool: 'dist/cli.js', old: 'bin/old.cjs', launch: 'bin/launch.js' },
    },
  });
  await lib.build('--target', 'node');
  // The second build meets its own bin/old.cjs.
  lib.write({ 'src/bin/old.ts': `#!/usr/bin/env node\nconsole.log(process.env.NODE_ENV + '!');` });
  const { stderr } = await lib.build('--target', 'node', '--no-sourcemap');
  expect(stderr).toBe('');
  expect(lib.read('bin/launch.js')).toBe(launcher);

  const run = async (file, ...args) => {
    expect(lib.read(file).match(/^#!.*/gm)).toEqual(['#!/usr/bin/env node']);
    const [command, ...rest] = process.platform === 'win32' ? [process.execPath, lib.path(file)] : [lib.path(file)];
    return (await exec(command, [...rest, ...args], { cwd: lib.root, env: { NODE_ENV: 'mine' } })).output;
  };
  expect(await run('dist/cli.js', 'lib/peek')).toBe('1\n');
  expect(await run('bin/old.cjs')).toBe('mine!\n');
  expect(fs.statSync(lib.path('dist/index.js')).mode & 0o111).toBe(0);
  expect(lib.read('dist/index.js')).not.toContain('#!');
});

test('--preserveModules keeps a file for each module, in each build', async () => {
  const lib = project({
    ...NODE_TYPES,
    'src/deep/state.ts': COUNTER['src/state.ts'],
    'src/index.ts': COUNTER['src/index.ts'].replace('./state', './deep/state'),
    'package.json': { exports: { import: './dist/esm/index.mjs', require: './dist/index.js' } },
  });
  await lib.build('--preserveModules', '--no-types');
  const use = (load, module) => `(${load}('lib')).bump(); return (${load}('./dist/${module}')).state.count;`;
  expect(await lib.node(use('await import', 'esm/deep/state.mjs'))).toBe(1);
  expect(await lib.node(use('require', 'deep/state.cjs.development.js'))).toBe(1);
  expect(await lib.node(use('require', 'deep/state.cjs.production.min.js'), { env: { NODE_ENV: 'production' } })).toBe(
    1,
  );
});

test('a package of declarations alone builds', async () => {
  const lib = project({
    'src/index.ts': `export interface Shape { sides: number }`,
    'package.json': { exports: { types: './dist/index.d.ts' } },
  });
  await lib.build();
  expect(lib.contents()).toEqual({ 'index.d.ts': expect.stringContaining('interface Shape') });
});
