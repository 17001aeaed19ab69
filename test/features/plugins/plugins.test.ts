import { everywhere, project } from '../../support/project';

test('plugins see what their place promises, make virtual modules, and run once the files are written', async () => {
  const lib = project({
    'package.json': { dependencies: { dep: '*' } },
    'tsx-pack.config.mjs': `
      import fs from 'node:fs';
      import { createUnplugin } from 'unplugin';
      const sees = (enforce) => ({
        name: 'sees',
        enforce,
        transform: (code, id) => id.endsWith('index.tsx')
          ? { code: code.replace('SEEN_' + enforce, [code.includes(': Shape'), code.includes('<b'), code.includes('FLAG')].join(' ')), map: null }
          : null,
      });
      const modules = {
        'virtual:answer': 'export default { value: process.env.NODE_ENV ? 42 : 0 }?.value;',
        '~typed.ts': 'export default 7 as number;',
        'dep': 'throw new Error("bundled");',
      };
      const virtual = createUnplugin(() => ({
        name: 'virtual',
        resolveId: (id) => (id in modules ? '\\0' + id : null),
        load: (id) => modules[id.slice(1)],
      }));
      const files = {
        name: 'files',
        resolveId: (id, importer) => (id === './real' ? importer.replace('index.tsx', 'redirected.ts') : null),
        load: (id) => (id.endsWith('?size') ? 'export default ' + fs.statSync(id.slice(0, -5)).size : null),
        transform: (code, id) => (id.endsWith('.words') ? { code: 'export default ' + JSON.stringify(code.split(' ')), map: null } : null),
        writeBundle: () => fs.appendFileSync('written.log', fs.existsSync('dist/index.d.ts') + '\\n'),
      };
      export default { define: { FLAG: 1 }, plugins: [sees('post'), [false, sees(undefined), virtual.rollup()], files, sees('pre')] };`,
    'tsconfig.json': { compilerOptions: { jsx: 'react', jsxFactory: 'h', module: 'preserve', strict: false } },
    'src/modules.d.ts': ['virtual:*', '~*', '*?size', '*.words', 'dep']
      .map((name) => `declare module '${name}';`)
      .join('\n'),
    'src/index.tsx': `
      import answer from 'virtual:answer';
      import typed from '~typed.ts';
      import size from './kinds.ts?size';
      import words from './a.words';
      import { dep } from 'dep';
      import { which } from './real';
      import { Kind, Shape } from './kinds';
      export { Shape } from './kinds';
      declare const FLAG: number;
      const h = (tag: string) => tag;
      const shape: Shape = ['SEEN_pre', 'SEEN_undefined', 'SEEN_post'];
      export const values = [shape, <b />, FLAG, Kind.Three, answer, typed, size > 0, words, dep, which];`,
    'src/kinds.ts': 'export const enum Kind { Three = 3 }\nexport type Shape = string[];',
    'src/real.ts': `export const which = 'real';`,
    'src/redirected.ts': `export const which = 'redirected';`,
    'src/a.words': 'one two',
    'node_modules/dep/index.js': `exports.dep = 'external';`,
  }).link('unplugin');
  expect((await lib.build('--legacy')).stderr).toBe('');
  const seen = ['true true true', 'false false true', 'false false false'];
  expect(await lib.inEachBuild('lib.values')).toEqual(
    everywhere([seen, 'b', 1, 3, 42, 7, true, ['one', 'two'], 'external', 'redirected']),
  );
  expect(lib.read('dist/lib.esm.js')).not.toContain('?.');
  expect(lib.read('written.log')).toBe('true\n'.repeat(3));
});

test('a function chooses plugins by output, and such a build never comes from the cache', async () => {
  const lib = project({
    'package.json': { module: 'dist/index.mjs' },
    'tsx-pack.config.js': `exports.plugins = ({ format }) => [{ name: 'note', banner: '// ' + format + process.env.NOTE }];`,
    'src/index.js': 'export const a = 1;',
  });
  for (const NOTE of ['1', '2']) {
    await lib.run(['build'], { NOTE });
    expect(lib.read('dist/index.mjs')).toContain(`// esm${NOTE}`);
  }
});

test.each([
  ['function svg() {}', 'tsx-pack.config.js: "plugins" holds a function.\n  Call it: plugins: [svg()].'],
  [`{ name: 'strict', transform() { this.error('no good'); } }`, 'src/index.js: no good (plugin strict)'],
])('a mistake is named: %s', async (plugin, message) => {
  const lib = project({
    'tsx-pack.config.js': `exports.plugins = [${plugin}];`,
    'src/index.js': 'export const a = 1;',
  });
  expect(await lib.fail('build')).toContain(message);
});
