import { INDEX, installed, migrate, old, planned } from './support';

describe('bundlib', () => {
  const FIELDS = { main: 'dist/a.js', module: 'dist/a.mjs', browser: 'dist/web.js', bin: 'dist/run.js' };

  test('its selective options give the same files', async () => {
    const { lib } = await migrate({
      ...installed('dep', 'exports.value = 7;'),
      'src/main.js': `import { value } from 'dep';\nexport default () => value;`,
      'src/tool.js': `console.log('ran');`,
      '.bundlibrc':
        'input: { api: src/main.js, bin: src/tool.js }\nformat: iife\nname: Acme\nmin: browser\nsourcemap: [main]\nskip: { module: true }\n',
      'package.json': old('bundlib', 'bundlib', { ...FIELDS, dependencies: { dep: '1' } }),
    });
    expect(lib.exists('.bundlibrc')).toBe(false);
    await lib.build();
    expect(lib.list()).toEqual(['a.js', 'a.js.map', 'run.js', 'web.js', 'web.min.js']);
    const inPage = (file) => `require('vm').runInNewContext(require('fs').readFileSync('${file}', 'utf8') + ';Acme()')`;
    expect(
      await lib.node(`return [require('./dist/a.js')(), ${inPage('dist/web.js')}, ${inPage('dist/web.min.js')}];`),
    ).toEqual([7, 7, 7]);
    expect(lib.read('dist/run.js')).toMatch(/^#!.*\n.*ran/);
    const lines = (file) => lib.read(`dist/${file}`).trim().split('\n').length;
    expect([lines('a.js'), lines('web.min.js'), lines('web.js') > 5]).toEqual([2, 1, true]);
  });

  test.each([
    [{ bundlib: { id: 'x', globals: ['vue'] } }, {}, false],
    [{ bundlib: 'own.yaml' }, { 'own.yaml': 'id: x\nglobals: { vue: vue }' }, false],
    [{}, { '.bundlibrc.json': { id: 'x', globals: ['vue'], min: null } }, false],
    [{}, { '.bundlibrc.json': { id: 'x', globals: ['vue'], odd: 1, interop: 'wrong' } }, true],
    [{}, { 'bundlib.config.js': `module.exports = { id: 'x', globals: ['vue'] };` }, true],
  ])('the config is read wherever it is, and goes only if all of it moved (%#)', async (fields, files, stays) => {
    const { lib, pkg, config, notes } = await migrate({
      ...INDEX,
      ...files,
      'package.json': old('bundlib', 'bundlib', { ...FIELDS, ...fields }),
    });
    expect(config).toMatchObject({ amdId: 'x', globals: { vue: 'vue' } });
    expect(pkg.bundlib).toBeUndefined();
    expect([Object.keys(files).some((file) => lib.exists(file)), notes.includes('Delete the file')]).toEqual([
      stays,
      stays,
    ]);
    expect(await planned(lib)).toEqual(['dist/a.js', 'dist/a.mjs', 'dist/run.js', 'dist/web.js']);
  });
});

test('tszip keeps a file for each module', async () => {
  const { lib, pkg } = await migrate({
    'src/index.ts': `export { b } from './b/util';`,
    'src/b/index.ts': `export { b as again } from './util';`,
    'src/b/util.ts': 'export const b = {};',
    'src/b/look.css': 'a{}',
    'package.json': old('@tszip/tszip', 'tszip build', {
      type: 'module',
      module: './dist/index.js',
      exports: { '.': './dist/index.js', './*': './dist/*/index.js' },
      dependencies: { tszip: '1' },
    }),
  });
  expect(pkg.dependencies).toEqual({ tszip: '1' });
  await lib.build();
  expect(lib.list().filter((file) => !file.endsWith('.d.ts'))).toEqual([
    'b/index.js',
    'b/look.css',
    'b/util.js',
    'index.js',
  ]);
  expect(await lib.node(`return (await import('lib')).b === (await import('lib/b')).again;`)).toBe(true);
});
