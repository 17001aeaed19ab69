import { everywhere, project } from '../../support/project';

test('a loose CommonJS file keeps the order of modules and packages without a chunk', async () => {
  const noted = (name) => `(globalThis.log ??= []).push('${name}');`;
  const lib = project({
    'package.json': { peerDependencies: { first: '*', second: '*', third: '*', last: '*' } },
    'node_modules/first/index.js': `${noted('first')} exports.one = 1;`,
    'node_modules/second/index.js': `${noted('second')} module.exports = 2;`,
    'node_modules/third/index.js': noted('third'),
    'node_modules/last/index.js': `${noted('last')} exports.four = 4;`,
    'src/check.js': `import { one } from 'first';\n${noted('check')}\nif (!one) throw new Error('none') // no semicolon`,
    'src/uses.js': `import two from 'second';\nimport 'third';\n${noted('uses')}\nexport const doubled = two * 2;`,
    'src/index.js': `import './check.js';\nexport { doubled } from './uses.js';\nexport * from 'last';`,
  });
  expect((await lib.build('--legacy', 'loose', '--interop', 'loose')).stderr).toBe('');
  const log = ['first', 'check', 'second', 'third', 'uses', 'last'];
  expect(await lib.inEachBuild('[globalThis.log, lib.doubled, lib.four]')).toEqual(everywhere([log, 4, 4]));
  expect(lib.list().filter((file) => /\.cjs\..*js$/.test(file))).toHaveLength(2);
});
