import { project } from '../../support/project';

test('loose interop reads defaults and namespaces as tsdx did', async () => {
  const lib = project({
    'package.json': { peerDependencies: { plain: '*', marked: '*', both: '*', made: '*' } },
    'node_modules/plain/index.js': `'use strict'; module.exports = function () { return typeof this; };`,
    'node_modules/marked/index.js': `exports.default = 'marked';`,
    'node_modules/both/index.js': `exports.default = 'both'; exports.other = 1;`,
    'node_modules/made/index.js': `module.exports = new (class { inherited() { return this.own; } own = 'own'; })();`,
    'src/index.js': `
      import plain from 'plain';
      import marked from 'marked';
      import first, * as both from 'both';
      import * as made from 'made';
      export { default as again } from 'marked';
      const shadow = (first__namespace, _defaultOf) => first__namespace.default + _defaultOf;
      export const run = () => [plain(), marked, first, Object.keys(both), made.inherited(), shadow({ default: 1 }, 2)];`,
  });
  await lib.build('-f', 'cjs,umd', '--interop', 'loose');
  for (const file of lib.list().filter((one) => /\.(cjs|umd)\..*js$/.test(one))) {
    const result = await lib.node(`const lib = require('./dist/${file}'); return [lib.again, ...lib.run()]`);
    expect(result).toEqual(['marked', 'undefined', 'marked', 'both', ['default', 'other'], 'own', 3]);
    expect(lib.read(`dist/${file}`)).not.toMatch(/_interop|getOwnPropertyDescriptor/);
  }
});

test('loose lowers to the level of a browserslist, and its UMD file finds the global wherever it runs', async () => {
  const lib = project({
    'package.json': {
      type: 'module',
      browserslist: ['chrome 55'],
      'tsx-pack': { loose: true, entries: { 'dist/page.umd.cjs': 'src/index.js', 'dist/page.umd.js': 'src/index.js' } },
    },
    'src/index.js': `export const copy = (one) => ({ ...one, size: one?.size ?? [...new Set([1, 1])].length });`,
  });
  await lib.build('-f', 'umd');
  expect(lib.read('dist/page.umd.cjs')).toMatch(/=>[^]*\.\.\.new Set/);
  expect(lib.read('dist/page.umd.cjs')).not.toMatch(/globalThis|getOwnPropertySymbols/);
  const results = await lib.node(`
    const code = require('fs').readFileSync('dist/page.umd.cjs', 'utf8');
    const [script, module] = [{}, { self: {} }];
    require('vm').runInNewContext(code, script);
    require('vm').runInNewContext('(function () { "use strict";' + code + '\\n})()', module);
    await import('./dist/page.umd.js');
    return [script, module.self, globalThis].map((one) => one.Lib ?? one.lib).map(({ copy }) => copy({ a: 1 }));`);
  expect(results).toEqual(Array(3).fill({ a: 1, size: 1 }));
});
