import { buildSync } from 'esbuild';
import { project } from '../../support/project';

test('an ES module for Node loads a package once and in its turn, also in the bundle of a consumer', async () => {
  const lib = project({
    'package.json': {
      exports: { './passes': { import: './dist/passes.mjs' }, './both': { import: './dist/both.mjs' } },
      dependencies: { plain: '1', marked: '1', dual: '1' },
      'tsx-pack': { target: 'node' },
    },
    'node_modules/plain/index.js': `say('plain'); module.exports = require('./inner.js');`,
    'node_modules/plain/inner.js': `exports.value = 1;`,
    'node_modules/marked/package.json': { name: 'marked' },
    'node_modules/marked/index.js': `say('marked'); exports.__esModule = true; exports.default = 2; exports.state = {};`,
    'node_modules/dual/package.json': { name: 'dual', exports: { import: './index.mjs', require: './index.cjs' } },
    'node_modules/dual/index.mjs': `export const kind = 'module';`,
    'node_modules/dual/index.cjs': `exports.kind = 'script';`,
    'src/passes.cjs': `require('./setup.cjs'); module.exports = { ...require('plain'), ...require('dual') };`,
    'src/setup.cjs': `say('setup');`,
    'src/both.js': `import { state } from 'marked'; import { kind } from 'dual'; import old from './old.cjs';
      export const seen = [old.marked.state === state, old.marked.default, kind, old.dual.kind];`,
    'src/old.cjs': `exports.marked = require('marked'); exports.dual = require('dual');`,
    'app.mjs': `export * from './dist/passes.mjs'; export * from './dist/both.mjs';`,
  });
  expect((await lib.build('-i', 'src/passes.cjs', '-i', 'src/both.js')).stderr).toBe('');
  buildSync({
    absWorkingDir: lib.root,
    entryPoints: ['app.mjs'],
    outfile: 'bundled.mjs',
    bundle: true,
    format: 'esm',
    platform: 'node',
  });
  for (const file of ['app', 'bundled']) {
    const run = `const said = []; globalThis.say = (one) => said.push(one); return [await import('./${file}.mjs'), said];`;
    expect(await lib.node(run)).toEqual([
      { value: 1, kind: 'script', seen: [true, 2, 'module', 'script'] },
      ['setup', 'plain', 'marked'],
    ]);
  }
});
