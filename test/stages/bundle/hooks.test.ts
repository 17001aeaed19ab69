import { everywhere, project } from '../../support/project';

const SOURCE = {
  'src/index.js': `export { two } from './two';\nexport const one = 1;`,
  'src/two.js': `export const two = 2;`,
};

test('the hook gets each config, with the documented plugins and options', async () => {
  const lib = project({
    ...SOURCE,
    'tsx-pack.config.ts': `
      import { appendFileSync } from 'node:fs';
      import { defineConfig } from 'tsx-pack';
      export default defineConfig({
        async rollup(config, options) {
          const names: string[] = config.plugins.map((plugin) => plugin.name);
          appendFileSync('calls.jsonl', JSON.stringify({ options, names, file: config.output.file }) + '\\n');
          config.output.footer = 'globalThis.hooked = true;';
          return config;
        },
      });`,
    'tsdx.config.js': `throw new Error('The config of our own name wins.');`,
  });
  await lib.build('--name', 'Lib');
  const calls = lib.read('calls.jsonl').trim().split('\n').map(JSON.parse);
  const common = {
    input: lib.path('src/index.js'),
    name: 'Lib',
    target: 'browser',
    extractErrors: false,
    transpileOnly: false,
  };
  expect(calls.map((call) => call.options)).toMatchObject([
    { ...common, format: 'cjs', env: 'development', minify: false, writeMeta: true },
    { ...common, format: 'cjs', env: 'production', minify: true, writeMeta: false },
    { ...common, format: 'esm', minify: false, entries: [{ source: common.input, file: lib.path('dist/lib.esm.js') }] },
  ]);
  expect(calls[2].file).toBe(lib.path('dist/lib.esm.js'));
  expect(calls[1].names).toEqual(
    expect.arrayContaining(['node-resolve', 'commonjs', 'json', 'rpt2', 'babel', 'replace', 'terser']),
  );
  const documented = require('node:fs').readFileSync(require.resolve('../../../docs/hooks.md'), 'utf8');
  for (const name of calls.flatMap((call) => call.names)) expect(documented).toContain(`\`${name}\``);
  expect(await lib.inEachBuild('globalThis.hooked')).toEqual(everywhere(true));
});

test("a tsdx hook's plugins work: PostCSS, copies and a second Terser", async () => {
  const lib = project({
    'src/index.js': `import classes from './a.module.css';\nexport const name = classes.box;\nexport const dev = () => { console.log('dropped'); };`,
    'src/a.module.css': `.box { color: red }`,
    'static/early.txt': 'early',
    'static/late.txt': 'late',
    'dist/stale.js': '',
    'tsdx.config.js': `
      const postcss = require('rollup-plugin-postcss');
      const copy = require('rollup-plugin-copy');
      const terser = require('@rollup/plugin-terser');
      module.exports = {
        rollup(config, options) {
          config.plugins.push(postcss({ inject: false, extract: !!options.writeMeta }));
          config.plugins.push(copy({ targets: [{ src: 'static/early.txt', dest: 'dist' }] }));
          if (options.format === 'esm') config.plugins.push(copy({ hook: 'writeBundle', targets: [{ src: ['static/late.txt', 'dist/lib.esm.js'], dest: 'dist/copy' }] }));
          if (options.minify) config.plugins.push(terser({ compress: { drop_console: true } }));
          return config;
        },
      };`,
  }).link('rollup-plugin-postcss', 'rollup-plugin-copy', '@rollup/plugin-terser');
  await lib.build();
  await lib.build();
  const { development: name, ...others } = await lib.inEachBuild('lib.name');
  expect(others).toEqual({ production: name, esm: name });
  expect(lib.read('dist/lib.cjs.development.css')).toContain(`.${name}`);
  expect(lib.list()).toEqual(expect.arrayContaining(['early.txt', 'copy/late.txt', 'copy/lib.esm.js']));
  expect(lib.exists('dist/stale.js')).toBe(false);
  expect(lib.read('dist/lib.cjs.production.min.js')).not.toContain('dropped');
});

test('a hook may filter plugins, move outputs, bundle a package, and set options that Rollup has moved', async () => {
  const lib = project({
    ...SOURCE,
    'src/two.js': `export { default as two } from 'dep';`,
    'node_modules/dep/index.js': `module.exports = 2;`,
    'dts.config.cjs': `module.exports = {
      rollup(config, { format, env }) {
        config.plugins = config.plugins.filter((plugin) => plugin.name !== 'terser');
        const { external } = config;
        config.external = (id) => id !== 'dep' && external(id);
        if (env === 'production') config.output.file = config.output.file.replace('lib.cjs.production.min', 'prod/lib');
        if (env === 'development') config.output.dir = 'dist/dev';
        if (format !== 'esm') return config;
        const { file, ...output } = config.output;
        return { ...config, preserveModules: true, output: { ...output, dir: 'dist/esm', preferConst: true } };
      },
    };`,
  });
  expect((await lib.build()).stderr).toBe('');
  expect(lib.list()).toEqual(expect.arrayContaining(['index.js', 'prod/lib.js', 'dev/lib.cjs.development.js']));
  expect(lib.read('dist/prod/lib.js')).toContain('const one = 1;');
  const entry = lib.list().find((file) => /^esm\/.*src\/index\.js$/.test(file));
  lib.remove('node_modules/dep');
  for (const NODE_ENV of ['development', 'production']) {
    expect(
      await lib.node(`return [require('./dist').two, (await import('./dist/${entry}')).two]`, { env: { NODE_ENV } }),
    ).toEqual([2, 2]);
  }
});

test.each([
  ['tszip.config.js', `module.exports = { rollup(config) {} };`, 'tszip.config.js: rollup() returned nothing.'],
  [
    'tsx-pack.config.mjs',
    `export default { async rollup() { throw new Error('boom'); } };`,
    'tsx-pack.config.mjs: rollup() threw: boom',
  ],
  [
    'tsx-pack.config.cjs',
    `module.exports = { rollup: (c) => (c.plugins.push({ name: 'mine', renderStart() { throw new Error('text'); } }), c) };`,
    'tsx-pack.config.cjs: text (plugin mine)',
  ],
  [
    'tsx-pack.config.js',
    `module.exports = { rollup: (c) => ((c.output.file = 'dist/all.js'), c) };`,
    'dist/all.js: two different outputs',
  ],
])('a faulty hook in %s is named', async (file, text, message) => {
  const lib = project({ ...SOURCE, [file]: text });
  expect(await lib.fail('build')).toContain(message);
  expect(lib.exists('dist')).toBe(false);
});

test('a hook may set globals and the input, and bring its own rollup-plugin-typescript2', async () => {
  const lib = project({
    'package.json': { peerDependencies: { react: '*', '@material-ui/core': '*' } },
    'tsconfig.json': { compilerOptions: { target: 'es2020', types: [] } },
    'src/index.ts': `export {};`,
    'src/other.ts': `// @ts-nocheck\nimport * as React from 'react';\nimport { Box } from '@material-ui/core';\nexport const seen = [React.version, Box];`,
    'tsdx.config.js': `module.exports = {
      rollup(config) {
        config.input = 'src/other.ts';
        config.output.globals['@material-ui/core'] = 'MaterialUI';
        config.plugins = config.plugins.map((plugin) => (plugin.name === 'rpt2' ? require('rollup-plugin-typescript2')() : plugin));
        return config;
      },
    };`,
  }).link('rollup-plugin-typescript2');
  await lib.build('-f', 'umd', '--no-splitEnv', '--no-types');
  const page = { React: { version: 1 }, MaterialUI: { Box: 2 } };
  require('node:vm').runInNewContext(lib.read(`dist/${lib.list()[0]}`), page);
  expect(page.lib.seen).toEqual([1, 2]);
});
