import fs from 'node:fs';
import { project } from '../../support/project';

const names = (props) => ({ props: { props } });
const MANGLED = {
  'package.json': { mangle: { regex: '^_' } },
  'src/index.js': `export const v = { _first: 1, _second: 2 };`,
};

test.each([
  ['gains a name', { $_first: '_a' }],
  ['gains none', { $_first: '_a', $_second: '_b' }],
])('a mangle.json that changes during a build which %s is left as it is', async (_, props) => {
  const lib = project({
    ...MANGLED,
    'mangle.json': names(props),
    'pulled.json': names({ $_first: '_a', $_mate: '_b' }),
    'tsx-pack.config.js': `
      const pull = { name: 'pull', generateBundle() { require('fs').copyFileSync('pulled.json', 'mangle.json'); } };
      module.exports = { rollup: (config) => ({ ...config, plugins: [...config.plugins, pull] }) };`,
  });
  expect(await lib.fail('build', '-f', 'esm')).toContain('mangle.json: was changed while the build ran.');
  expect(lib.read('mangle.json')).toBe(lib.read('pulled.json'));
});

test('stored files keep their encoding, line ends and permissions, or else are not rewritten', async () => {
  const utf16 = (value) => Buffer.from(`\uFEFF${JSON.stringify(value, null, 2)}\n`.replaceAll('\n', '\r\n'), 'utf16le');
  const latin1 = Buffer.from('{ "0": "caf\xe9 is closed" }', 'latin1');
  const lib = project({
    ...MANGLED,
    'src/index.js': `export function f(x) { invariant(x._first && x._second, 'New'); }`,
    'mangle.json': utf16(names({ $_first: '_a' })),
    'errors/codes.json': latin1,
  });
  const bytes = (file) => fs.readFileSync(lib.path(file));
  expect(await lib.fail('build', '-f', 'esm', '--extractErrors')).toContain('errors/codes.json: is not UTF-8');
  expect(bytes('errors/codes.json')).toEqual(latin1);

  lib.write({ 'errors/codes.json': utf16({ 0: 'café is closed' }) });
  fs.chmodSync(lib.path('mangle.json'), 0o600);
  const { mode } = fs.statSync(lib.path('mangle.json'));
  await lib.build('-f', 'esm', '--extractErrors');
  expect(bytes('errors/codes.json')).toEqual(utf16({ 0: 'café is closed', 1: 'New' }));
  expect(bytes('mangle.json')).toEqual(utf16(names({ $_first: '_a', $_second: '_b' })));
  expect(fs.statSync(lib.path('mangle.json')).mode).toBe(mode);
});

test('a name that a Babel plugin has shortened already is no collision', async () => {
  const lib = project({
    ...MANGLED,
    'src/index.js': `export const bump = (box) => ((box._total = (box._total || 0) + 1), box);`,
    'mangle.json': names({ $_total: 'tt' }),
    '.babelrc': { plugins: ['./shorten.cjs'] },
    'shorten.cjs': `module.exports = () => ({ visitor: { Identifier({ node }) { if (node.name === '_total') node.name = 'tt'; } } });`,
  });
  await lib.build('-f', 'esm');
  expect(await lib.node(`return (await import('./dist/lib.esm.js')).bump({})`)).toEqual({ tt: 1 });
});
