import { project } from '../../support/project';

test('what a launcher loads from dist is built, and the launcher stays', async () => {
  const wrapper = `const { merge } = require('../dist/index.cjs');\nmodule.exports = merge;\n`;
  const lib = project({
    'package.json': {
      exports: { import: './dist/index.mjs', require: './lib/index.cjs' },
      bin: { tool: 'bin/cli.mjs' },
    },
    'lib/index.cjs': wrapper,
    'bin/cli.mjs': `#!/usr/bin/env node\n// import '../dist/other.mjs';\nexport { name } from '../dist/cli.mjs';\n`,
    'src/index.js': `export const merge = () => 'merged';`,
    'src/cli.js': `export const name = 'cli';`,
    'src/other.js': `export const name = 'other';`,
  });
  const use = () => lib.node(`return [require('lib')(), (await import('./bin/cli.mjs')).name]`);
  expect((await lib.build('--no-split-env', '--no-sourcemap')).stderr).toBe('');
  expect(lib.list()).toEqual(['cli.mjs', 'index.cjs', 'index.mjs']);
  expect(lib.read('lib/index.cjs')).toBe(wrapper);
  expect(await use()).toEqual(['merged', 'cli']);

  // The cache knows that the launcher was read.
  lib.write({ 'bin/cli.mjs': `export { name } from '../dist/other.mjs';\n` });
  await lib.build('--no-split-env', '--no-sourcemap');
  expect(await use()).toEqual(['merged', 'other']);
});
