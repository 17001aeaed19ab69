import { planOf, src } from '../../support/plan';
import { project } from '../../support/project';

const says = (...names) => Object.fromEntries(names.map((name) => [`src/${name}.js`, `export default '${name}';`]));
const under = (lib, conditions, body) => lib.node(body, { flags: conditions.map((one) => `--conditions=${one}`) });

test('each consumer gets from the build what Node gives it from the sources', async () => {
  const lib = project({
    ...says('in-browser', 'at-edge', 'elsewhere', 'required', 'imported', 'fast', 'slow', 'side', 'side.react-server'),
    'src/index.js': `
      export { default as place } from '#place';
      export { default as speed } from '#speed';
      export { default as kind } from '#kind';
      export { default as side } from 'lib/side';
      export { default as inlined } from 'inlined';`,
    'node_modules/inlined/package.json': { type: 'module', exports: { browser: './b.js', default: './d.js' } },
    'node_modules/inlined/b.js': `export default 'browser';`,
    'node_modules/inlined/d.js': `export default 'default';`,
    'package.json': {
      type: 'module',
      exports: {
        '.': {
          worker: './dist/edge.js',
          workerd: './dist/edge.js',
          browser: './dist/index.browser.js',
          require: './dist/index.cjs',
          default: './dist/index.js',
        },
        './side': {
          'react-server': { require: './dist/server.cjs', default: './dist/server.js' },
          require: './dist/side.cjs',
          default: './dist/side.js',
        },
      },
      imports: {
        '#place': {
          worker: './src/at-edge.js',
          workerd: './src/at-edge.js',
          browser: './src/in-browser.js',
          default: './src/elsewhere.js',
        },
        '#kind': { require: './src/required.js', import: './src/imported.js' },
        '#speed': {
          turbo: { require: './dist/fast.cjs', default: './dist/fast.js' },
          require: './dist/slow.cjs',
          default: './dist/slow.js',
        },
      },
    },
  });
  expect((await lib.build('--inline', 'inlined')).stderr).toBe('');
  lib.remove('src');
  const load = (conditions, how = 'await import') =>
    under(lib, conditions, `const m = ${how}('lib'); return [m.place, m.kind, m.speed, m.side, m.inlined].join(' ');`);
  expect(await load([])).toBe('elsewhere imported slow side default');
  expect(await load(['turbo', 'react-server'])).toBe('elsewhere imported fast side.react-server default');
  expect(await load(['turbo', 'react-server'], 'require')).toBe('elsewhere required fast side.react-server default');
  expect(await load(['browser'])).toBe('in-browser imported slow side browser');
  expect(await load(['workerd'])).toBe('at-edge imported slow side default');
});

test('a branch that some consumers lose is warned of at its import, and one that nothing imports is not', async () => {
  const branches = { node: './src/in-node.js', storybook: './src/mock.js', default: './src/elsewhere.js' };
  const lib = project({
    ...says('in-node', 'elsewhere', 'mock'),
    'src/index.js': `// The place.\nexport { default } from '#place';`,
    'package.json': {
      type: 'module',
      exports: './dist/index.js',
      imports: { '#place': branches, '#unused': branches },
    },
  });
  const { stderr } = await lib.build();
  expect(stderr.match(/src\/index.*/g)).toEqual([
    'src/index.js:2:25: "#place" is bundled as src/elsewhere.js, also for consumers who should get src/in-node.js.',
  ]);
  expect(stderr).toContain('under "node"');
});

test('the browser map is built, each file in the format of the one that it replaces', async () => {
  const lib = project({
    ...says('index.browser', 'in-browser', 'elsewhere'),
    'src/index.js': `export { default } from '#place';`,
    'package.json': {
      main: './dist/index.js',
      module: './dist/index.mjs',
      browser: { './dist/index.js': './dist/web.js', './dist/index.mjs': './dist/web.mjs', fs: false, ws: 'other' },
      imports: { '#place': { browser: './src/in-browser.js', default: './src/elsewhere.js' } },
    },
  });
  expect((await lib.build()).stderr).toBe('');
  const loaded = await lib.node(`
    const all = [require('./dist/index.js'), await import('./dist/index.mjs'), require('./dist/web.js'), await import('./dist/web.mjs')];
    return all.map((one) => one.default);`);
  expect(loaded).toEqual(['elsewhere', 'elsewhere', 'index.browser', 'index.browser']);
});

test('a relative alias counts from the importer or else from the project, and a missing target is an error', async () => {
  const lib = project({
    ...says('mode', 'mode-live', 'deep/mode', 'deep/mode-live', 'old', 'new'),
    'src/deep/index.js': `export { default as deep } from './mode';`,
    'src/index.js': `export { default as mode } from './mode'; export * from './deep'; export { default as old } from './old';`,
  });
  await lib.build('-f', 'cjs', '--no-split-env', '--alias', './mode=./mode-live,./old=./src/new');
  expect(await lib.node(`return require('./dist')`)).toEqual({ mode: 'mode-live', deep: 'deep/mode-live', old: 'new' });
  expect(await lib.fail('build', '-f', 'cjs', '--alias', './old=./gone')).toContain(
    'src/index.js: imports "./old", which "alias" turns into ./gone, and that was not found.',
  );
});

describe('the plan', () => {
  const sources = (exports, ...files) => planOf({ type: 'module', exports }, src(...files)).code('source');

  test('<entry>.<condition> serves that condition, in a folder too', () => {
    const forms = (name) => ({ 'react-server': `./dist/${name}-rsc.js`, default: `./dist/${name}.js` });
    const exports = {
      '.': forms('index'),
      './a': forms('a'),
      './b': forms('b'),
      './c': { deno: './dist/c1.js', bun: { development: './dist/c2.js' } },
      './d/*': { browser: './dist/web/d/*.js', default: './dist/d/*.js' },
    };
    const files = ['index.ts', 'index.react-server.ts', 'a/index.ts', 'a/index.react-server.tsx', 'b/index.ts'];
    files.push(
      'b.react-server.ts',
      'c.deno.ts',
      'c.bun.ts',
      'c.bun.development.ts',
      'd/e/index.ts',
      'd/e/index.browser.ts',
    );
    expect(sources(exports, ...files)).toEqual({
      'dist/index.js': 'src/index.ts',
      'dist/index-rsc.js': 'src/index.react-server.ts',
      'dist/a.js': 'src/a/index.ts',
      'dist/a-rsc.js': 'src/a/index.react-server.tsx',
      'dist/b.js': 'src/b/index.ts',
      'dist/b-rsc.js': 'src/b.react-server.ts',
      'dist/c1.js': 'src/c.deno.ts',
      'dist/c2.js': 'src/c.bun.development.ts',
      'dist/d/e.js': 'src/d/e/index.ts',
      'dist/web/d/e.js': 'src/d/e/index.browser.ts',
    });
  });

  test('a file under two conditions takes the source of either, but not one that everybody else gets too', () => {
    const files = ['index.ts', 'index.worker.ts'];
    expect(sources({ workerd: './dist/e.js', worker: './dist/e.js', default: './dist/index.js' }, ...files)).toEqual({
      'dist/e.js': 'src/index.worker.ts',
      'dist/index.js': 'src/index.ts',
    });
    expect(sources({ worker: './dist/index.js', default: './dist/index.js' }, ...files)).toEqual({
      'dist/index.js': 'src/index.ts',
    });
  });

  test('an output is resolved for the platform that loads it', () => {
    const imports = { '#a': { browser: './src/b.ts', node: './src/n.ts', default: './src/d.ts' } };
    const platforms = (pkg, options) => {
      const { jobs } = planOf({ type: 'module', imports, ...pkg }, { options }).plan;
      return Object.fromEntries(
        jobs.flatMap((job) =>
          job.entries.map(({ field }) => [field.replace('exports.', ''), job.platform ?? job.target]),
        ),
      );
    };
    const at = (...conditions) => ({ exports: Object.fromEntries(conditions.map((one) => [one, `./dist/${one}.js`])) });
    expect(platforms(at('browser', 'default'))).toEqual({ browser: 'browser', default: 'node' });
    expect(platforms(at('browser', 'node', 'default'))).toMatchObject({ default: 'neutral' });
    expect(platforms(at('node', 'default'), { target: 'node' })).toEqual({ node: 'node', default: 'browser' });
    expect(platforms(at('react-server', 'worker', 'default'))).toEqual({
      'exports["react-server"]': 'node',
      worker: 'browser',
      default: 'browser',
    });
    expect(platforms({ main: 'dist/index.js', browser: 'dist/web.js' })).toMatchObject({
      main: 'node',
      browser: 'browser',
    });
  });

  test('customConditions hold for all outputs, but for those that exports sets apart', () => {
    const exports = { 'react-server': './dist/server.js', default: './dist/index.js' };
    const { jobOf } = planOf(
      { type: 'module', exports },
      { compilerOptions: { customConditions: ['react-server', 'mine'] } },
    );
    expect([jobOf('dist/server.js').without, jobOf('dist/index.js').without]).toEqual([undefined, ['react-server']]);
  });

  test('a hand-written declaration is its own source', () => {
    const exports = {
      '.': './dist/index.js',
      './globals': { types: './dist/globals.d.ts' },
      './types/*': { types: './dist/types/*.d.ts' },
    };
    const files = src('index.ts', 'globals.d.ts', 'types/a.d.ts');
    const planned = planOf({ type: 'module', exports }, { ...files, options: { format: 'esm' } });
    expect(planned.types).toMatchObject({
      'dist/globals.d.ts': 'src/globals.d.ts esm',
      'dist/types/a.d.ts': 'src/types/a.d.ts esm',
    });
    expect(Object.keys(planned.code())).toEqual(['dist/index.js']);
    expect(planOf({ types: 'dist/index.d.ts' }, src('index.d.ts')).paths).toEqual(['dist/index.d.ts']);
  });

  test('an old .jsx output is not taken for a source', () => {
    const exports = { solid: './dist/index.jsx', default: './dist/index.js' };
    expect(planOf({ type: 'module', exports }, { files: ['src/index.tsx', 'dist/index.jsx'] }).code('source')).toEqual({
      'dist/index.js': 'src/index.tsx',
      'dist/index.jsx': 'src/index.tsx',
    });
  });
});
