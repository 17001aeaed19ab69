import { project } from '../support/project';
import { WindowsFixture, windowsProject } from './wine';

const LIBRARY = {
  'package.json': {
    name: 'lib',
    version: '1.0.0',
    type: 'module',
    files: ['dist'],
    bin: { tool: './dist/cli.js' },
    exports: {
      '.': { import: './dist/index.js', require: './dist/index.cjs' },
      './deep/peek': { import: './dist/deep/peek.js', require: './dist/deep/peek.cjs' },
      './index.css': './dist/index.css',
    },
    imports: { '#state': './src/inner/state.ts' },
    'tsx-pack': { assets: 'static/**/*.json' },
  },
  'tsconfig.json': {
    compilerOptions: {
      strict: true,
      target: 'es2022',
      module: 'esnext',
      moduleResolution: 'bundler',
      types: [],
      declarationMap: true,
      paths: { '@/*': ['./src/*'] },
    },
    include: ['src'],
  },
  'src/env.d.ts': `declare const __DEV__: boolean;\ndeclare module '*.module.css' {\n  const classes: Record<string, string>;\n  export default classes;\n}\n`,
  'src/index.ts': `import { state } from '#state';\nimport classes from './inner/box.module.css';\n\n/**\n * Counts.\n */\nexport const bump = (): number => ++state.count;\nexport const box: string = classes.box;\nexport const text = \`a\nb\`;\nexport const isDev: boolean = __DEV__;\nexport const later = () => import('./inner/later').then(({ value }) => value);\n`,
  'src/cli.ts': `#!/usr/bin/env node\nconsole.log('tool');\n`,
  'src/deep/peek.ts': `import { state } from '@/inner/state';\nexport const peek = (): number => state.count;\n`,
  'src/inner/state.ts': `export const state = { count: 0 };\n`,
  'src/inner/later.js': `export const value = 7;\n`,
  'src/inner/later.d.ts': `export const value: number;\n`,
  'src/inner/box.module.css': `.box {\n  color: red;\n}\n`,
  'static/a/b.json': '1',
  'test/a.test.ts': `import { bump, text } from '../src';\nimport { peek } from 'lib/deep/peek';\n\nit('counts', () => expect([bump(), peek(), text]).toEqual([1, 1, 'a\\nb']));\n`,
};

test.each([
  ['the native compiler', []],
  [
    'the classic compiler, oxc and one file a module',
    ['--compiler', 'classic', '--minifier', 'oxc', '--preserveModules'],
  ],
])('build with %s writes the bytes that it writes on Linux', async (_, flags) => {
  const [windows, linux] = [windowsProject('my lib', LIBRARY), project(LIBRARY)];
  const warningsOf = ({ output }) => output.match(/^warning .*/gm);
  expect(warningsOf(await windows.build(...flags))).toEqual(warningsOf(await linux.build(...flags)));
  expect(windows.contents()).toEqual(linux.contents());
  const use = `[require('lib').bump(), require('lib/deep/peek').peek(), await (await import('lib')).later()]`;
  expect(await windows.print(use)).toEqual([1, 1, 7]);
  expect((await windows.build(...flags)).output).toContain('Restored from the cache');
});

test.each(['ts', 'js'])(
  'a wrongly cased import of a .%s file is the same module, and is warned of',
  async (extension) => {
    const files = (name) => ({
      'package.json': { name: 'lib', version: '1.0.0' },
      [`src/index.${extension}`]: `export { state } from './${name}';\nexport { state as again } from './state';\n`,
      [`src/state.${extension}`]: `export const state = {};\n`,
    });
    const [windows, linux] = [windowsProject('wrong case', files('State')), project(files('state'))];
    const flags = ['--format', 'esm', '--no-sourcemap', '--transpileOnly'];
    expect((await windows.build(...flags)).output).toMatch(/warning src\/index\.[jt]s.*"\.\/State".*src\/state\.[jt]s/);
    await linux.build(...flags);
    expect(windows.read('dist/lib.esm.js')).toBe(linux.read('dist/lib.esm.js'));
    expect(windows.list()).toEqual(linux.list());
  },
);

test('test, test --dist, check and size', async () => {
  const lib = windowsProject('my proofs', LIBRARY);
  expect(await lib.run(['test'])).toMatchObject({ code: 0, output: expect.stringContaining('1 passed') });
  expect(await lib.run(['test', '--dist'])).toMatchObject({
    code: 0,
    output: expect.stringMatching(/PASS +production CJS/),
  });
  expect(await lib.run(['check'])).toMatchObject({ code: 0, output: expect.stringContaining('passed') });
  expect(await lib.run(['size'])).toMatchObject({ code: 0, output: expect.stringContaining('dist/deep/peek.js') });
  lib.write({ 'package.json': { ...LIBRARY['package.json'], files: ['dist/*.*'] } });
  expect(await lib.run(['check'])).toMatchObject({ code: 1, output: expect.stringContaining('dist/deep/peek') });
});

test('a created library builds, tests and lints', async () => {
  const here = windowsProject('new here');
  expect(await here.run(['create', 'fresh', '--no-install', '--no-git'])).toMatchObject({ code: 0 });
  const lib = new WindowsFixture(here.path('fresh'));
  const spec = JSON.parse(lib.read('package.json')).devDependencies['tsx-pack'];
  expect(spec).toMatch(/^file:vendor\/tsx-pack-[^\\]*\.tgz$/);
  expect(lib.exists(spec.slice('file:'.length))).toBe(true);
  for (const command of ['build', 'test', 'lint'])
    expect([command, await lib.run([command])]).toMatchObject([command, { code: 0 }]);
});

test('migrate moves a tsdx project, and keeps its line ends', async () => {
  const lib = windowsProject('old lib', {
    'package.json': {
      name: 'old',
      version: '1.0.0',
      main: 'dist/index.js',
      module: 'dist/old.esm.js',
      scripts: { build: 'tsdx build --entry src\\main.ts' },
      devDependencies: { tsdx: '0.14.1' },
    },
    'src/main.ts': 'export const a = 1;\n',
  });
  expect(await lib.run(['migrate', '--no-install'])).toMatchObject({ code: 0 });
  expect(lib.read('package.json')).not.toMatch(/[^\r]\n|tsdx/);
  const [, ...args] = JSON.parse(lib.read('package.json')).scripts.build.split(' ');
  expect(await lib.run(args)).toMatchObject({ code: 0 });
  expect(await lib.print(`require('./').a`)).toBe(1);
});
