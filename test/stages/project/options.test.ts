import fs from 'node:fs';
import Ajv from 'ajv';
import { parseFlags } from '../../../dist/stages/project/options/flags';
import { command } from '../../../dist/cli/commands/build';
import { optionSpecs } from '../../../dist/stages/project/options';
import { validateOptions } from '../../../dist/stages/project/options/validate';
import { loadProject } from '../../../dist/stages/project';
import schema from '../../../dist/schema.json';
import { optionsPage } from '../../../scripts/options-page';
import { project } from '../../support/project';

const flags = (line) => parseFlags(line.split(' '), command).flags;

test.each([
  ['--transpileOnly', { transpileOnly: true }],
  ['--transpile-only=false', { transpileOnly: false }],
  ['--noClean', { clean: false }],
  ['--no-clean --no-compress', { clean: false, minify: false }],
  ['-f cjs,es --format=umd -i a -i {b,c}', { format: ['cjs', 'es', 'umd'], entry: ['a', '{b,c}'] }],
  ['--sourcemap hidden --name 007 --output lib', { sourcemap: 'hidden', name: '007', outDir: 'lib' }],
  ['--sourcemap --raw', { sourcemap: true, raw: true }],
  [
    '--globals jquery=$,a=1 --define A=1,B="1",C=007,D="x,y=z"',
    { globals: { jquery: '$', a: '1' }, define: { A: 1, B: '1', C: '007', D: 'x,y=z' } },
  ],
])('flags: %s', (line, expected) => expect(flags(line)).toEqual(expected));

test.each([
  ['--fromat cjs', 'Did you mean --format?'],
  ['--no-claen', 'Did you mean --no-clean?'],
  ['--format cjs,ems', '--format: cannot be "ems".\n  Did you mean esm?'],
  ['--target nod', 'Did you mean node?'],
  ['--name --raw', '--name: needs a value.'],
  ['--define A', '"A" is not a pair'],
])('wrong flags: %s', (line, message) => expect(() => flags(line)).toThrow(message));

test.each([
  [
    {
      sourcemap: { default: true, umd: 'hidden', 'dist/a.js': false },
      amdName: 'A',
      profiles: { a: { minify: true } },
    },
    undefined,
  ],
  [{ sourcemaps: true }, 'Did you mean "sourcemap"?'],
  [{ sourcemap: { udm: true } }, 'Did you mean "umd"?'],
  [{ sourcemap: { umd: 'hiden' } }, 'sourcemap.umd cannot be "hiden".\n  Did you mean hidden?'],
  [{ minify: 'yes' }, 'It takes: true or false.'],
  [{ profiles: { a: { format: ['esm', 3] } } }, 'profiles.a.format[1] cannot be 3.'],
  [{ cwd: '.' }, 'is a flag only'],
])('the config and its JSON Schema agree on %j', (config, message) => {
  expect(new Ajv().validate(schema, config)).toBe(!message);
  if (message) expect(() => validateOptions(config, 'config')).toThrow(message);
  else expect(validateOptions(config, 'config')).toMatchObject({ name: 'A' });
});

test('docs/options.md is what the declarations make: run `npm run docs` if not', async () => {
  const page = fs.readFileSync(require.resolve('../../../docs/options.md'), 'utf8');
  expect(page).toBe(optionsPage(page));
  for (const name of Object.keys(optionSpecs)) expect(page).toContain(`| \`${name}\``);
});

test('--help and --version', async () => {
  const lib = project();
  expect((await lib.run(['--version'])).stdout).toBe(`${require('../../../package.json').version}\n`);
  const { stdout } = await lib.run(['--help']);
  const names = stdout
    .split('Available Commands')[1]
    .split('\n\n')[0]
    .match(/(?<=^ {4})\w+/gm);
  expect(names).toEqual(expect.arrayContaining(['build', 'watch', 'create', 'test', 'lint']));
  for (const name of names)
    expect((await lib.run([name, '--help'])).stdout).toMatch(new RegExp(`Examples\n +\\$ tsx-pack ${name}`));
  expect(await lib.fail('biuld')).toContain('Did you mean tsx-pack build?');
});

test('flags win over the config file, and the file over package.json', async () => {
  const lib = project({
    'package.json': { 'tsx-pack': { format: 'cjs', define: { A: 'package', B: 'package', C: 'package' } } },
    'options.yaml': `define:\n  B: file\n  C: file\n`,
    'src/index.js': `export const values = [A, B, C];`,
  });
  expect((await lib.build('--config', 'options.yaml', '--define', 'C=flag', '--silent')).output).toBe('');
  expect(await lib.node(`return require('./dist').values`)).toEqual(['package', 'file', 'flag']);

  lib.write({
    'package.json': { name: 'lib', 'tsx-pack': 'options.json' },
    'options.json': { define: { A: 1, B: [2], C: null } },
  });
  const { stdout } = await lib.build('-f', 'cjs', '--brotli', '--raw');
  expect(await lib.node(`return require('./dist').values`)).toEqual([1, [2], null]);
  expect(stdout).toMatch(
    new RegExp(`dist/index.js +${lib.read('dist/index.js').length} B +\\d+ B gzip +\\d+ B brotli`),
  );
});

test('profiles share one run of the compiler', async () => {
  const profiles = {
    free: { outDir: 'dist/free', define: { PAID: false } },
    paid: { outDir: 'dist/paid', define: { PAID: true } },
  };
  const lib = project({
    'package.json': { 'tsx-pack': { format: 'cjs', profiles } },
    'src/index.ts': `declare const PAID: boolean;\nexport const paid = PAID;`,
    'count.cjs': `const child = require('child_process'), { spawn } = child;
      child.spawn = (...args) => (args[1].includes('--api') && console.log('compiler started'), spawn(...args));`,
  });
  const { stdout } = await lib.run(['build', '--profile', 'all'], { NODE_OPTIONS: '-r ./count.cjs' });
  expect(stdout.match(/compiler started/g)).toHaveLength(1);
  expect(await lib.node(`return [require('./dist/free').paid, require('./dist/paid').paid]`)).toEqual([false, true]);
  expect(await lib.fail('build', '--profile', 'piad')).toContain('Did you mean paid?');
});

test.each([
  [{ 'package.json': '{\n  "name": "lib",\n}' }, 'package.json:3:1: is not valid JSON'],
  [{ 'package.json': { dependencies: [] } }, 'package.json: "dependencies" cannot be []'],
  [{ 'package.json': { browserslist: 'netscape 99' } }, 'package.json: the browserslist is wrong'],
  [{ 'tsconfig.json': '{ "compilerOptions": { ' }, 'tsconfig.json:1:'],
  [{ 'tsconfig.json': { extends: './gone' } }, 'tsconfig.json: extends "./gone", which was not found.'],
  [{ 'tsconfig.json': { extends: './tsconfig.json' } }, 'leads back to this file'],
  [
    { 'tsconfig.json': { compilerOptions: { strictt: true } } },
    "tsconfig.json - error TS5025: Unknown compiler option 'strictt'",
  ],
  [{ 'src/index.ts': 'export const = 1;' }, 'src/index.ts:1:14 - error TS1134'],
  [{ 'src/index.ts': `import './a.js';`, 'src/a.js': 'let a = ;' }, 'src/a.js:1:9: '],
  [
    { 'src/index.ts': `import './a.js';`, 'src/a.js': `import './gone';` },
    'src/a.js:1:8: imports "./gone", which was not found.',
  ],
  [
    { 'src/index.ts': `import './a.js';`, 'src/a.js': `// Styles\n\nimport "./gone.css";` },
    'src/a.js:3:8: imports "./gone.css", which was not found.',
  ],
  [
    { 'src/index.ts': `import './a.vue';`, 'src/a.vue': '<template></template>' },
    'is not a kind of file that can be imported',
  ],
])('bad input names its file: %j', async (files, message) => {
  expect(await project({ 'src/index.ts': 'export {};', ...files }).fail('build', '-f', 'esm')).toContain(message);
});

describe('the choice of compiler', () => {
  const declared = { 'package.json': { devDependencies: { typescript: '*' } } };
  const installed = (version, folder = '.') => ({ [`${folder}/node_modules/typescript/package.json`]: { version } });

  test.each([
    ['none declared', {}, 'native', false],
    ['one only hoisted', installed('5.4.0'), 'native', false],
    ['5 declared', { ...declared, ...installed('5.4.0') }, 'classic', false],
    ['6 declared', { ...declared, ...installed('6.0.3') }, 'classic', true],
    ['7 declared', { ...declared, ...installed('7.1.2') }, 'native', true],
    [
      "the workspace root's",
      { '../package.json': { workspaces: ['lib'], ...declared['package.json'] }, ...installed('5.4.0', '..') },
      'classic',
      false,
    ],
    ['what 7 removed', { 'tsconfig.json': { compilerOptions: { moduleResolution: 'Node' } } }, 'classic', false],
  ])('%s', async (_, files, name, strict) => {
    const { compiler, tsconfig } = await loadProject({ cwd: project(files).root });
    expect([compiler.name, tsconfig.compilerOptions.strict]).toEqual([name, strict]);
  });

  test("tsdx's tsconfig builds with either, and the report says why it was the classic one", async () => {
    const compilerOptions = {
      module: 'esnext',
      moduleResolution: 'node',
      baseUrl: './',
      paths: { '*': ['src/*', 'node_modules/*'] },
      importHelpers: true,
      rootDir: './src',
    };
    const lib = project({
      'tsconfig.json': { include: ['src'], compilerOptions },
      'src/index.ts': `export { a } from 'parts/a';`,
      'src/parts/a.ts': `export const a = 1;`,
    });
    expect((await lib.build('-f', 'cjs')).stdout).toContain('because the tsconfig has moduleResolution: node, baseUrl');
    const classic = lib.read('dist/lib.cjs.production.min.js');
    expect((await lib.build('-f', 'cjs', '--compiler', 'native')).stdout).toContain('native compiler (TypeScript 7');
    expect(lib.read('dist/lib.cjs.production.min.js')).toBe(classic);
    expect(await lib.node(`return require('./dist').a`)).toBe(1);
  });

  test('a native compiler of another version runs by its command line', async () => {
    const platform = `@typescript/typescript-${process.platform}-${process.arch}`;
    const lib = project({
      ...declared,
      ...installed('7.9.0'),
      [`node_modules/${platform}/package.json`]: { version: '7.9.0' },
      'src/index.ts': `import { a } from './a.ts';\nexport class A { #a = a; get a() { return this.#a; } }`,
      'src/a.ts': `export const a: number = 'one';`,
    });
    fs.symlinkSync(
      require.resolve(`${platform}/package.json`).replace('package.json', 'lib'),
      lib.path(`node_modules/${platform}/lib`),
      'junction',
    );
    expect(await lib.fail('build')).toContain('src/a.ts:1:14 - error TS2322');
    lib.write({ 'src/a.ts': `export const a: number = 1;` });
    expect((await lib.build('-f', 'cjs')).stdout).toContain('TypeScript 7.9.0');
    expect(await lib.node(`return new (require('./dist').A)().a`)).toBe(1);
    expect(lib.read('dist/index.d.ts')).toContain('get a(): number');
  });
});
