import { project } from '../../support/project';

test('a script keeps the attributes of import(), warns of no dead require, and has no absolute path in its map', async () => {
  const lib = project({
    'package.json': { dependencies: { data: '1' }, 'tsx-pack': { globals: { 'data/d.json': 'Data' } } },
    'node_modules/data/package.json': { name: 'data', version: '1.0.0' },
    'node_modules/data/d.json': '7',
    'src/index.cjs': `
      if (process.env.NODE_ENV === 'production') exports.mode = require('./quick.cjs');
      else exports.mode = require('./checked.cjs');
      exports.count = 0;
      exports.bump = () => exports.count++;
      exports.load = () => import('data/d.json', { with: { type: 'json' } });`,
    'src/quick.cjs': `module.exports = 'quick';`,
    'src/checked.cjs': `module.exports = 'checked';`,
  });
  expect((await lib.build('-i', 'src/index.cjs', '-f', 'umd', '--no-minify')).stderr).toBe('');
  const file = lib.list().find((name) => /development.*js$/.test(name));
  const read = `const lib = require('./dist/${file}'); lib.bump(); return [lib.mode, lib.count, (await lib.load()).default];`;
  expect(await lib.node(read)).toEqual(['checked', 1, 7]);
  expect(lib.read(`dist/${file}.map`)).not.toContain(JSON.stringify(lib.root).slice(1, -1));
});
