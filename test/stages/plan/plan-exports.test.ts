import path from 'node:path';
import { planOf, src } from '../../support/plan';

describe('exports', () => {
  test('the source follows the path, a source condition, or entries', () => {
    const exports = {
      '.': { browser: './dist/index.browser.js', node: './dist/node/index.js', default: './dist/index.js' },
      './a/b': './dist/a/b.js',
      './folder': './dist/esm/folder.js',
      './by-name': './dist/x.js',
      './told': { source: './src/other.ts', default: './dist/told.js' },
      './custom': { '@my/source': './src/other.ts', default: './dist/custom.js' },
      './configured': './dist/configured.js',
      './dual': { import: './dist/dual.mjs', require: './dist/dual.cjs' },
      './hooks': './hooks/index.js',
    };
    const { files } = src(
      'index.ts',
      'index.browser.ts',
      'a/b.tsx',
      'folder/index.js',
      'by-name.ts',
      'other.ts',
      'dual.mts',
      'dual.cts',
      'hooks.ts',
    );
    const options = { entries: { './configured': 'src/other.ts' } };
    expect(planOf({ type: 'module', exports }, { files, options }).code('source', 'target')).toEqual({
      'dist/index.browser.js': 'src/index.browser.ts browser',
      'dist/node/index.js': 'src/index.ts node',
      'dist/index.js': 'src/index.ts browser',
      'dist/a/b.js': 'src/a/b.tsx browser',
      'dist/esm/folder.js': 'src/folder/index.js browser',
      'dist/x.js': 'src/by-name.ts browser',
      'dist/told.js': 'src/other.ts browser',
      'dist/custom.js': 'src/other.ts browser',
      'dist/configured.js': 'src/other.ts browser',
      'dist/dual.mjs': 'src/dual.mts browser',
      'dist/dual.cjs': 'src/dual.cts browser',
      'hooks/index.js': 'src/hooks.ts browser',
    });
  });

  test('patterns skip tests and stories, and what a closer key hides', () => {
    const exports = {
      './*': { browser: './dist/*.browser.mjs', default: './dist/*.mjs' },
      './private/*': null,
      './own': './dist/a.mjs',
      './icons/*.js': { source: './src/private/svg/*.tsx', default: './dist/icons/*/index.mjs' },
      './dist/*': './dist/*',
    };
    const names = [
      'a.ts',
      'a.browser.ts',
      'a.test.ts',
      'a.stories.tsx',
      '__tests__/a.ts',
      'env.d.ts',
      'own.ts',
      'b/index.ts',
      'private/svg/up.tsx',
    ];
    const planned = planOf({ exports }, src(...names));
    expect(planned.code('source')).toEqual({
      'dist/a.mjs': 'src/a.ts',
      'dist/a.browser.mjs': 'src/a.browser.ts',
      'dist/b.mjs': 'src/b/index.ts',
      'dist/b.browser.mjs': 'src/b/index.ts',
      'dist/icons/up/index.mjs': 'src/private/svg/up.tsx',
    });
    expect(Object.keys(planned.subpaths).sort()).toEqual(['lib/a', 'lib/b', 'lib/icons/up.js', 'lib/own']);
    const options = { entries: { './i/*': 'src/svg/*.tsx' } };
    expect(planOf({ exports: { './i/*': './dist/*.mjs' } }, { ...src('svg/up.tsx'), options }).code('source')).toEqual({
      'dist/up.mjs': 'src/svg/up.tsx',
    });
  });

  test('sources and static files are left alone, and publishConfig wins', () => {
    const exports = {
      '.': './src/main.ts',
      './package.json': './package.json',
      './style': './dist/style.css',
      './raw': './src/raw.js',
      './preset': './preset.js',
    };
    const files = ['src/main.ts', 'src/raw.js', 'src/cli.ts', 'preset.js', 'bin/cli.js'];
    const publishConfig = { exports: { ...exports, '.': './dist/index.mjs' } };
    const planned = planOf({ exports, publishConfig, bin: 'bin/cli.js' }, { files });
    expect(planned.code('source', 'field')).toEqual({ 'dist/index.mjs': 'src/main.ts publishConfig.exports["."]' });
    expect(planned.problems).toEqual(['bin names bin/cli.js, which tsx-pack did not write, so it stays as it is.']);
    expect(planOf({ main: 'src/main.ts' }, { files }).code('source')).toEqual({
      'dist/index.js': 'src/main.ts',
      'dist/lib.esm.js': 'src/main.ts',
    });
  });

  test('imports that lead to outputs are built, and their conditions reach the jobs', () => {
    const imports = { '#impl': { 'react-server': './dist/server.js', default: './src/impl.ts' }, '#dep': 'dep' };
    const exports = { 'react-server': './dist/index.react-server.js', default: './dist/index.js' };
    const { jobs, plan } = planOf({ type: 'module', imports, exports }, src('index.ts', 'impl.ts', 'server.ts'));
    expect(jobs.map((job) => job.files)).toEqual([['dist/index.react-server.js', 'dist/server.js'], ['dist/index.js']]);
    expect(plan.jobs.map((job) => job.conditions)).toEqual([['react-server'], undefined]);
  });

  test('each output has declarations of its own format', () => {
    const code = { import: './dist/index.mjs', require: './dist/index.cjs' };
    const both = { 'dist/index.d.cts': 'src/index.ts cjs', 'dist/index.d.mts': 'src/index.ts esm' };
    expect(planOf({ exports: code }).types).toEqual(both);
    expect(planOf({ exports: { types: './dist/index.d.cts', ...code } }).types).toEqual(both);
    expect(
      planOf({ exports: { types: './index.d.ts', ...code } }, { files: ['src/index.js', 'index.d.ts'] }).types,
    ).toEqual({});
    expect(planOf({ exports: code }, { options: { types: false } }).types).toEqual({});
    expect(planOf({ exports: code }, src('index.js')).types).toEqual({});
    expect(planOf({ types: 'dist/api.d.ts' }, src('index.js')).types).toEqual({ 'dist/api.d.ts': 'src/index.js cjs' });
    expect(planOf({ exports: { './shapes': { types: './dist/shapes.d.ts' } } }, src('shapes.ts')).paths).toEqual([
      'dist/shapes.d.ts',
    ]);
  });

  test('switches for one source lead to the same files, and names never collide', () => {
    const exports = { '.': './dist/index.cjs', './lib': './dist/lib.cjs' };
    const { plan } = planOf({ main: 'dist/main.js', exports }, src('index.ts', 'lib.ts'));
    expect(plan.switches.map((one) => path.basename(one.development))).toEqual([
      'index.cjs.development.js',
      'lib.cjs.development.js',
      'index.cjs.development.js',
    ]);
    const targets = { node: './dist/node.mjs', default: './dist/index.mjs' };
    const { jobs } = planOf({ exports: targets }, { options: { preserveModules: true } }).plan;
    expect(new Set(jobs.map((job) => job.chunkFileNames)).size).toBe(2);
    expect(jobs.map((job) => job.moduleSuffix)).toEqual(['.mjs', '.2.mjs']);
  });

  test('options that part two entries get a warning', () => {
    const exports = { '.': './dist/index.mjs', './peek': './dist/peek.mjs' };
    const { problems } = planOf(
      { exports },
      { ...src('index.ts', 'peek.ts'), options: { minify: { 'dist/peek.mjs': true } } },
    );
    expect(problems).toEqual([expect.stringContaining('gets its own copy')]);
  });

  test('a package that is only a command gets only the command', () => {
    expect(planOf({ bin: 'dist/index.js' }).files).toMatchObject([
      { file: 'dist/index.js', executable: true, target: 'node' },
    ]);
    expect(planOf({ bin: { tool: 'bin/run' } }, src('tool.ts')).code('source')).toEqual({ 'bin/run': 'src/tool.ts' });
  });
});

test.each([
  [
    { exports: { './peek': './dist/peek.js' } },
    {},
    'package.json: exports["./peek"] names dist/peek.js, but there is no source for it.\n  Looked for src/peek.ts, src/peek.tsx, src/peek/index.ts. Add one, or set "entries".',
  ],
  [{ exports: { './x/*': './dist/x/*.js' } }, {}, 'exports["./x/*"] names dist/x/*.js, but there is no source for it.'],
  [{}, { entry: 'src/no.ts' }, '--entry: src/no.ts does not exist.'],
  [{ exports: { './node': './dist/node/index.js' } }, {}, 'Looked for src/node/index.ts,'],
  [{ main: 'dist/index.js', bin: 'bin/index.js' }, {}, 'bin names bin/index.js, but there is no source for it.'],
  [{}, { entry: 'lib/*.ts' }, '--entry: lib/*.ts matches no source.'],
  [{ source: 3 }, {}, 'source cannot be 3.'],
  [{ main: ['a.js'] }, {}, 'main cannot be ["a.js"].'],
  [{ exports: { import: true } }, {}, 'exports.import cannot be true.'],
  [{ exports: 'dist/index.js' }, {}, 'which Node refuses.\n  Write it as ./dist/index.js.'],
  [{ exports: { '.': './dist/index.js', import: './dist/index.mjs' } }, {}, 'has the subpath "." among its conditions'],
  [{ exports: { source: './src/no.ts', default: './dist/index.js' } }, {}, 'is src/no.ts, which does not exist'],
  [
    { main: 'dist/index.js', module: 'dist/index.js' },
    {},
    'main and module both name dist/index.js, as cjs and as esm.',
  ],
  [
    { exports: { '.': './dist/x.js', './a': { source: './src/a.ts', default: './dist/x.js' } } },
    {},
    'from src/index.ts and from src/a.ts.',
  ],
  [{ main: 'dist/x.js', module: 'dist/X.js' }, {}, 'one file on macOS and Windows'],
  [{ type: 'module', exports: { require: './dist/index.js' } }, {}, 'Rename it to dist/index.cjs.'],
  [{ main: '../index.js' }, {}, 'main names ../index.js, which is outside the package.'],
  [{ bin: '/usr/x.js' }, {}, 'outside the package'],
  [{ exports: './dist/../../x.js' }, {}, 'outside the package'],
  [{}, { entries: { '../x.js': 'src/a.ts' } }, 'outside the package'],
  [{}, { outDir: '..' }, '--outDir: .. holds the project itself.'],
  [{}, { entry: ['src/a.ts', 'src/b.js'], outDir: 'src' }, 'src/b.js: is a source'],
  [{}, { entries: { 'src/b.js': 'src/b.js' } }, 'src/b.js is both an output and its source.'],
  [{ exports: { './a': './dist/a.js' } }, { entries: { './aa': 'src/a.ts' } }, 'Did you mean "./a"?'],
  [
    { exports: Array.from({ length: 40 }).reduce((inner) => ({ default: inner }), './dist/index.js') },
    {},
    'nests more than 32',
  ],
])('mistake %# is refused in plain words', (pkg, options, message) => {
  expect(() => planOf(pkg, { ...src('index.ts', 'a.ts', 'b.js'), options })).toThrow(
    expect.objectContaining({ name: 'UserError', message: expect.stringContaining(message) }),
  );
});

test('a project with no entry is told where to put one', () => {
  expect(() => planOf({}, src('main.ts'))).toThrow(/there is no entry.\n.*src\/index.ts.*--entry/);
  expect(() => planOf({ main: 'dist/index.js' }, src('main.ts'))).toThrow(
    /no source for it.\n.*src\/index.ts.*--entry/,
  );
});
