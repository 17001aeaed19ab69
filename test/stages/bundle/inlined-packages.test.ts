import { project } from '../../support/project';

test('an inlined TypeScript package gives the files that were type-checked', async () => {
  const lib = project({
    'package.json': { type: 'module', exports: './dist/index.js', 'tsx-pack': { inline: ['shared'] } },
    'tsconfig.json': { compilerOptions: { module: 'preserve', moduleSuffixes: ['.native', ''], types: [] } },
    'node_modules/shared/package.json': { name: 'shared', main: './index.ts', sideEffects: false },
    'node_modules/shared/index.ts': `export * from './platform'; export * from './twin'; export * from './unused';`,
    'node_modules/shared/platform.ts': `export const platform = 'plain';`,
    'node_modules/shared/platform.native.ts': `export const platform = 'native';`,
    'node_modules/shared/twin.js': `export const twin = 'stale';`,
    'node_modules/shared/twin.ts': `export const twin = 'checked';`,
    'node_modules/shared/unused.ts': `console.log('UNUSED'); export const unused = 1;`,
    'src/index.ts': `import { platform, twin } from 'shared';
      import { platform as direct } from 'shared/platform';
      export const values: ['native', 'native', 'checked'] = [platform, direct, twin];`,
  });
  await lib.build();
  expect(await lib.node(`return (await import('./dist/index.js')).values;`)).toEqual(['native', 'native', 'checked']);
  expect(lib.read('dist/index.js')).not.toContain('UNUSED');
});

test('two copies of a CommonJS package are warned of only for state of its own', async () => {
  const packages = {
    plain: 'var unit = 1000; module.exports = function (n) { return n * unit; };',
    named: 'exports.twice = function (n) { return n * 2; };',
    counter: 'var count = 0; module.exports = function () { return ++count; };',
    registry: 'module.exports = new Map();',
    onexports: 'exports.count = 0; exports.next = function () { return ++exports.count; };',
    umd: '(function (make) { module.exports = make(); })(function () { var id = 0; return function () { return id++; }; });',
  };
  const names = Object.keys(packages);
  const source = `${names.map((name) => `import ${name} from '${name}';`).join('')} export const all = [${names}];`;
  const lib = project({
    'package.json': {
      exports: { '.': { browser: './dist/web.mjs', default: './dist/index.mjs' }, './b': './dist/b.mjs' },
      'tsx-pack': { inline: names },
    },
    ...Object.fromEntries(names.map((name) => [`node_modules/${name}/index.js`, packages[name]])),
    'src/index.js': source,
    'src/b.js': source,
  });
  const { stderr } = await lib.build();
  const warned = [...stderr.matchAll(/(\w+)\/index.js: holds state \((.*?)\)/g)].map(([, name, state]) => [
    name,
    state,
  ]);
  expect(Object.fromEntries(warned)).toEqual({
    counter: 'count',
    registry: 'registry',
    onexports: 'exports',
    umd: 'id',
  });
});
