import fs from 'node:fs';
import path from 'node:path';
import { diskTree, makePlan } from '../../../dist/stages/plan';
import { describePlan } from '../../../dist/stages/plan/describe';
import { loadProject } from '../../../dist/stages/project';
import { formatPlan } from '../../../dist/cli/print/plan';
import { ROOT, planOf, src } from '../../support/plan';
import { REPO, project } from '../../support/project';

const BEHIND = ['dist/lib.cjs.development.js', 'dist/lib.cjs.production.min.js'];

describe('without exports', () => {
  test("the files have tsdx's names, CommonJS development first", () => {
    const { paths, jobs, subpaths } = planOf({ name: '@Scope/LIB', main: 'dist/index.js' });
    expect(paths).toEqual(['dist/index.d.ts', 'dist/index.js', ...BEHIND, 'dist/lib.esm.js']);
    expect(jobs.map(({ format, env, minify }) => [format, env, minify])).toEqual([
      ['cjs', 'development', false],
      ['cjs', 'production', true],
      ['esm', undefined, false],
    ]);
    expect(subpaths).toEqual({ '@Scope/LIB': 'src/index.ts' });
  });

  test('the entry is --entry, else source, else src/index, whatever the outputs are called', () => {
    const { files } = src('index.tsx', 'a.ts', 'b.js', 'lib.ts');
    const sources = (pkg, options) => [...new Set(planOf(pkg, { files, options }).files.map((one) => one.source))];
    const fields = { main: 'dist/lib.js', module: 'dist/lib.esm.js' };
    expect(sources(fields)).toEqual(['src/index.tsx']);
    expect(sources({ exports: './dist/lib.js' })).toEqual(['src/index.tsx']);
    expect(sources({ ...fields, source: 'src/a.ts' })).toEqual(['src/a.ts']);
    expect(sources({ ...fields, source: 'src/a.ts' }, { entry: 'src/b' })).toEqual(['src/b.js']);
    expect(sources({ exports: { source: './src/a.ts', default: './dist/a.js' } }, { entry: 'src/b.js' })).toEqual([
      'src/b.js',
    ]);
  });

  test('main, module, typings and declarationDir move files', () => {
    const moved = planOf({ main: 'lib/main', module: './lib/main.mjs', typings: 'lib/api.d.ts' });
    expect(moved.paths).toEqual([
      'lib/api.d.ts',
      ...BEHIND.map((one) => one.replace('dist', 'lib')),
      'lib/main.js',
      'lib/main.mjs',
    ]);
    expect(moved.outDir).toBe('lib');
    expect(planOf({ main: 'index.js' }).paths).toEqual(expect.arrayContaining(['index.js', 'index.d.ts', ...BEHIND]));
    const compilerOptions = { declarationDir: path.join(ROOT, 'typings') };
    expect(planOf({ main: 'dist' }, { compilerOptions }).types).toEqual({ 'typings/index.d.ts': 'src/index.ts cjs' });
  });

  test('under "type": "module", CommonJS ends in .cjs and scripts do not', () => {
    const { paths, plan, types } = planOf({ type: 'module' }, { options: { format: ['cjs', 'es', 'umd'] } });
    expect(paths.filter((file) => !file.includes('.d.'))).toEqual([
      'dist/index.cjs',
      'dist/lib.cjs.development.cjs',
      'dist/lib.cjs.production.min.cjs',
      'dist/lib.esm.js',
      'dist/lib.umd.development.js',
      'dist/lib.umd.production.min.js',
    ]);
    expect(types).toEqual({ 'dist/index.d.cts': 'src/index.ts cjs', 'dist/index.d.ts': 'src/index.ts esm' });
    expect(plan.jobs[0].chunkFileNames).toMatch(/\.cjs$/);
    expect(planOf({ type: 'module', main: 'dist/index.js' }).code('format')).toEqual({
      'dist/index.cjs': 'cjs',
      'dist/index.js': 'esm',
    });
  });

  test("several entries have dts-cli's layout, and globs skip tests", () => {
    const { files } = src('index.ts', 'x/y.ts', 'x/y.test.ts', 'x/z.d.ts', 'x/y.stories.tsx');
    const expected = ['index', 'x/y'].flatMap((name) =>
      ['cjs.development.js', 'cjs.production.min.js', 'd.ts', 'esm.js', 'js'].map((end) => `dist/${name}.${end}`),
    );
    expect(planOf({}, { files, options: { entry: 'src/**/*' } }).paths).toEqual(expected);
    expect(planOf({ source: ['src/x/y.ts', 'src/index.ts'], main: 'dist/index.js' }, { files }).paths).toEqual(
      expected,
    );
    expect(planOf({}, { files, options: { entries: { './why': 'src/x/y.ts' } } }).code('source')['dist/why.js']).toBe(
      'src/x/y.ts',
    );
  });

  test('the first of several entries serves main, and keeps its own files', () => {
    const fields = { main: 'dist/index.js', types: 'dist/index.d.ts' };
    const planned = planOf(fields, { ...src('a.ts', 'b.ts'), options: { entry: 'src/*.ts', format: 'cjs' } });
    expect(planned.code('source')).toEqual({
      'dist/index.js': 'src/a.ts',
      'dist/a.js': 'src/a.ts',
      'dist/b.js': 'src/b.ts',
    });
    expect(Object.keys(planned.types)).toEqual(['dist/a.d.ts', 'dist/b.d.ts', 'dist/index.d.ts']);
  });

  test('--outDir stands in for dist', () => {
    const options = { outDir: 'out/next', format: 'esm' };
    expect(planOf({}, { options }).paths).toEqual(['out/next/index.d.ts', 'out/next/lib.esm.js']);
    expect(planOf({ module: 'dist/a.mjs', types: 'dist/a.d.ts' }, { options }).paths).toEqual([
      'out/next/a.d.ts',
      'out/next/a.mjs',
    ]);
    expect(planOf({ module: 'es/a.mjs' }, { options }).paths).toContain('es/a.mjs');
  });

  test('globals are identifiers', () => {
    const nameOf = (pkg, options) => planOf(pkg, { options: { format: 'iife', ...options } }).jobs[0].globalName;
    const names = ['@a/my-lib.js', '3d-view', 'class', undefined].map((name) => nameOf({ name }));
    expect(names).toEqual(['myLibJs', '_3dView', '_class', 'lib']);
    expect([nameOf({ amdName: 'Amd' }), nameOf({ amdName: 'Amd' }, { name: 'A.b' })]).toEqual(['Amd', 'A.b']);
    expect(() => nameOf({}, { name: 'my-lib' })).toThrow('--name: "my-lib" cannot be a variable');
    const two = planOf(
      {},
      { ...src('index.ts', 'x/y.ts'), options: { entry: 'src/**', format: 'umd', splitEnv: false } },
    );
    expect(two.jobs.map((job) => [job.files, job.globalName])).toEqual([
      [['dist/index.umd.js'], 'lib'],
      [['dist/x/y.umd.js'], 'libXY'],
    ]);
  });

  test('__esModule follows esModuleInterop', () => {
    const marks = [undefined, {}, { esModuleInterop: true }].map(
      (compilerOptions) => planOf({}, { compilerOptions }).plan.jobs[0].esModule,
    );
    expect(marks).toEqual(['if-default-prop', false, true]);
  });
});

describe('formats', () => {
  test.each([
    [{ main: 'dist/a.umd.js' }, 'umd'],
    [{ main: 'dist/a.mjs' }, 'esm'],
    [{ main: 'dist/a.js', unpkg: 'dist/a.js' }, 'umd'],
    [{ 'jsnext:main': 'dist/a.m.js' }, 'esm'],
    [{ module: 'dist/a.modern.module.js' }, 'modern'],
    [{ esmodule: 'dist/a.js' }, 'modern'],
    [{ browser: 'dist/a.js' }, 'umd'],
    [{ browser: 'dist/a.amd.js' }, 'amd'],
    [{ browser: 'dist/a.module.js' }, 'esm'],
    [{ browser: 'dist/a.cjs' }, 'cjs'],
    [{ browser: 'dist/a.js', type: 'module' }, 'esm'],
    [{ unpkg: 'dist/a.iife.min.js' }, 'iife'],
    [{ unpkg: 'dist/a.mjs' }, 'esm-browser'],
    [{ unpkg: 'dist/a.mjs', module: 'dist/a.mjs' }, 'esm'],
    [{ jsdelivr: 'dist/a.js', type: 'module' }, 'umd'],
    [{ 'umd:main': 'dist/a.cjs' }, 'umd'],
    [{ exports: './dist/a.js' }, 'cjs'],
    [{ exports: './dist/a.js', type: 'module' }, 'esm'],
    [{ exports: './dist/a.js', module: 'dist/a.js' }, 'esm'],
    [{ exports: './dist/esm/a.js' }, 'esm'],
    [{ exports: { import: './dist/a.cjs', require: './dist/a.cjs' } }, 'cjs'],
    [{ exports: { import: './dist/a.mjs', require: './dist/a.mjs' } }, 'esm'],
    [{ exports: [{ module: './dist/a.js' }, 'unknown:x'] }, 'esm'],
    [{ exports: { umd: './dist/a.js' }, type: 'module' }, 'umd'],
  ])('%j is %s', (pkg, format) => {
    const named = planOf(pkg).files.filter((one) => one.kind !== 'types' && one.file.includes('/a.'));
    expect(named.map((one) => one.format)).toEqual([format]);
  });

  test("a word that the source's path has too says nothing of the format", () => {
    const exports = { './locale/es': './dist/locale/es/index.js', './text': './dist/text.es.js' };
    expect(planOf({ exports }, src('locale/es/index.ts', 'text.es.ts')).code('format')).toEqual({
      'dist/locale/es/index.js': 'cjs',
      'dist/text.es.js': 'cjs',
    });
  });

  const dual = (name) => ({
    import: { types: `./dist/${name}.d.mts`, default: `./dist/${name}.mjs` },
    require: { types: `./dist/${name}.d.ts`, default: `./dist/${name}.js` },
  });
  const pkg = { exports: { '.': dual('index'), './peek': dual('peek') } };
  const pathsWith = (options) => planOf(pkg, { ...src('index.ts', 'peek.ts'), options }).paths;

  test('--format narrows and adds', () => {
    const modules = ['dist/index.d.mts', 'dist/index.mjs', 'dist/peek.d.mts', 'dist/peek.mjs'];
    expect(pathsWith({ format: 'esm' })).toEqual(modules);
    const system = ['dist/lib.system.development.js', 'dist/lib.system.production.min.js'];
    expect(pathsWith({ format: ['esm', 'system'] })).toEqual([...modules, ...system].sort());
    const pair = { unpkg: 'dist/lib.umd.production.min.js' };
    expect(Object.keys(planOf(pair, { options: { format: 'umd' } }).code())).toEqual([
      'dist/lib.umd.development.js',
      pair.unpkg,
    ]);
    expect(planOf({ browser: 'dist/a.js' }, { options: { format: 'amd' } }).code('format')).toEqual({
      'dist/a.js': 'amd',
    });
  });

  test('skip takes formats, fields, conditions, subpaths and paths', () => {
    expect(pathsWith({ skip: ['cjs', './peek', 'types'] })).toEqual(['dist/index.mjs']);
    expect(pathsWith({ skip: ['require', 'dist/index.*'] })).toEqual(['dist/peek.d.mts', 'dist/peek.mjs']);
    expect(
      planOf(
        { main: 'dist/a.js', module: 'dist/a.mjs', bin: 'dist/no.js' },
        { options: { skip: ['bin', 'dist/a.mjs'] } },
      ).code(),
    ).toEqual({ 'dist/a.js': '' });
    expect(() => pathsWith({ skip: 'modul' })).toThrow('Did you mean module?');
    expect(() => pathsWith({ skip: 'exports' })).toThrow('--skip: leaves nothing to build.');
  });

  test("options can give microbundle's and bundlib's files", () => {
    const extra = { 'dist/lib.umd.js': 'src/index.ts', 'dist/lib.modern.mjs': 'src/index.ts' };
    const options = { entries: extra, splitEnv: false, minify: true, legacy: true };
    const micro = planOf({ main: 'dist/lib.js', module: 'dist/lib.module.js' }, { options });
    expect(micro.jobs.map((job) => [...job.files, job.format, job.syntax, job.minify])).toEqual([
      ['dist/lib.js', 'cjs', 'es5', true],
      ['dist/lib.module.js', 'esm', 'es5', true],
      ['dist/lib.modern.mjs', 'modern', 'es2017', true],
      ['dist/lib.umd.js', 'umd', 'es5', true],
    ]);
    const bundlib = { splitEnv: false, skip: 'module', min: { browser: true }, bundleDependencies: true };
    const { jobs } = planOf({ main: 'dist/a.js', browser: 'dist/b.js' }, { options: bundlib });
    expect(jobs.map((job) => [...job.files, job.minify, job.bundle])).toEqual([
      ['dist/a.js', false, 'none'],
      ['dist/b.js', false, 'dependencies'],
      ['dist/b.min.js', true, 'dependencies'],
    ]);
    expect(planOf({}, { options: { fileName: 'other', format: 'esm' } }).paths).toContain('dist/other.esm.js');
  });

  test('a map is read from the path down to the default, and a stray path is pointed out', () => {
    const banner = {
      default: 'default',
      cjs: 'cjs',
      production: 'production',
      bin: 'bin',
      browser: 'browser',
      './dist/a.mjs': 'path',
      'dist/a.msj': '',
    };
    const fields = {
      main: 'dist/a.js',
      module: 'dist/a.mjs',
      esmodule: 'dist/m.mjs',
      unpkg: 'dist/a.dev.js',
      bin: 'dist/cli.js',
    };
    const { jobOf, warnings } = planOf(fields, { ...src('index.ts', 'cli.ts'), options: { banner } });
    const files = [...BEHIND, fields.module, fields.esmodule, fields.unpkg, fields.bin];
    expect(files.map((file) => jobOf(file).banner)).toEqual(['cjs', 'production', 'path', 'default', 'browser', 'bin']);
    expect(warnings).toMatchObject([{ problem: 'banner has a value for dist/a.msj, which is no output.' }]);
  });

  test('the syntax level is --legacy, browserslist, engines.node, the tsconfig, or ES2020', () => {
    const level = (node, settings) => planOf({ engines: { node } }, settings).jobs[0].syntax;
    const [compilerOptions, browsers, options] = [{ target: 'es2022' }, ['chrome 90'], { target: 'node' }];
    expect(level('>=12', {})).toBe('es2020');
    expect(level('>=12', { compilerOptions })).toBe('es2022');
    expect(['^12.20 || >=14', '16', '>=16.14', '*'].map((node) => level(node, { options }))).toEqual([
      'es2019',
      'es2021',
      'es2022',
      'es2020',
    ]);
    expect(level('>=12', { compilerOptions, browsers })).toEqual(browsers);
    expect(level('>=14', { browsers, options })).toEqual(['chrome 90', 'node 14.0.0']);
    expect(level('>=12', { browsers, options: { legacy: true } })).toBe('es5');
    expect(() => level('new', { options })).toThrow('package.json: engines.node cannot be "new".');
  });
});

test('planning looks at the disk in proportion to the entries, up to a limit', () => {
  const pkg = { exports: { './*': { import: './dist/*.mjs', require: './dist/*.js' } } };
  const many = (count) => src(...Array.from({ length: count }, (_, at) => `m${at}.ts`));
  const [small, large] = [20, 200].map((count) => planOf(pkg, many(count)));
  expect(large.jobs.map((job) => job.files.length)).toEqual([200, 200, 200]);
  expect(large.probes).toBeLessThanOrEqual(small.probes * 10);
  expect(() => planOf(pkg, many(2001))).toThrow('matches 2001 entries, and the limit is 2000.');
  expect(() => planOf({}, { ...many(2001), options: { entry: 'src/*.ts' } })).toThrow('the limit is 2000');
});

test('a glob records its folders, and works where paths have brackets', async () => {
  const files = { 'src/[id]/a.ts': '', 'src/[id]/deep/b.ts': '', 'src/i/c.ts': '', 'src/[id]/node_modules/d.ts': '' };
  const exports = { './*': './dist/[id]/*.mjs' };
  const lib = project({ ...files, 'package.json': { exports } }, { folder: 'my [é] (lib)' });
  fs.symlinkSync(lib.path('src/[id]'), lib.path('src/[id]/deep/loop'), 'junction');
  const recorder = { exists: (file) => lib.exists(path.relative(lib.root, file)), folders: new Set() };
  const tree = diskTree(lib.root, recorder);
  const loaded = await loadProject({ cwd: lib.root, types: false });
  expect(describePlan(loaded, makePlan(loaded, tree)).subpaths).toEqual({
    'lib/a': 'src/[id]/a.ts',
    'lib/deep/b': 'src/[id]/deep/b.ts',
  });
  expect(tree.glob('later/*.ts')).toEqual([]);
  expect([...recorder.folders]).toEqual(['src/[id]', 'src/[id]/deep', 'later'].map((folder) => lib.path(folder)));
  expect(tree.glob(lib.path('src/*/c.ts'))).toEqual([lib.path('src/i/c.ts')]);
});

test.each([
  ['preact/hooks', { 'hooks.js': 'cjs', 'hooks.mjs': 'esm', 'hooks.module.js': 'esm', 'hooks.umd.js': 'umd' }],
  [
    'preact',
    {
      'preact.js': 'cjs',
      'preact.mjs': 'esm',
      'preact.module.js': 'esm',
      'preact.umd.js': 'umd',
      'preact.min.js': 'umd',
    },
  ],
  ['goober', { 'goober.cjs': 'cjs', 'goober.esm.js': 'esm', 'goober.modern.js': 'modern', 'goober.umd.js': 'umd' }],
])('%s plans the files that it ships', async (name, expected) => {
  const loaded = await loadProject({ cwd: path.join(REPO, 'node_modules', name) });
  const plan = makePlan(loaded);
  const described = describePlan(loaded, plan);
  const files = described.files.filter((one) => !one.internal);
  expect(Object.fromEntries(files.map((one) => [one.file.replace('dist/', ''), one.format]))).toEqual(expected);
  expect(JSON.parse(JSON.stringify(described))).toStrictEqual(described);
  expect(formatPlan(loaded, plan)).toMatch(
    /\.umd\.js.* umd as \w+, production, es2020, minified .*exports\["\."]\.umd/,
  );
});
