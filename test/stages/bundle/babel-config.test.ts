import { project } from '../../support/project';

const swap = (from, to) =>
  `module.exports = () => ({ visitor: { StringLiteral({ node }) { if (node.value === '${from}') Object.assign(node, { value: '${to}', extra: undefined }); } } });`;

test('under --cwd, the root config of the folder where the command runs applies, and so does the .babelrc', async () => {
  const lib = project({
    'babel.config.js': `module.exports = { plugins: ['./swap.js'] };`,
    'swap.js': swap('root', 'ROOT'),
    'addon/package.json': { name: 'addon', module: 'dist/index.mjs' },
    'addon/.babelrc': { plugins: ['./swap.js'] },
    'addon/swap.js': swap('own', 'OWN'),
    'addon/src/index.js': `export default ['root', 'own'];`,
  });
  await lib.build('--cwd', 'addon');
  expect(await lib.node(`return (await import('./addon/dist/index.mjs')).default`)).toEqual(['ROOT', 'OWN']);
});

test('presets that are not installed resolve to ours, and the tsconfig still says what JSX means', async () => {
  const lib = project({
    'package.json': { module: 'dist/index.mjs', peerDependencies: { react: '*' } },
    '.babelrc': {
      presets: ['@babel/env', '@babel/preset-react'],
      plugins: ['@babel/plugin-proposal-class-properties'],
      ignore: ['src/ignored.tsx'],
    },
    'src/index.tsx': `export class A { tag = <b /> }\nexport * from './ignored';`,
    'src/ignored.tsx': 'export const ignored = <i />;',
    'test/a.test.tsx': `import { A } from '../src';\ntest('tag', () => expect(new A().tag.type).toBe('b'));`,
  }).link('react', '@types/react');
  await lib.build();
  expect(await lib.node(`return new (await import('./dist/index.mjs')).A().tag.type`)).toBe('b');
  expect(await lib.run(['test'])).toMatchObject({ code: 0 });
  lib.write({ '.babelrc': { presets: ['@babel/preset-nothing'] } });
  expect(await lib.fail('build')).toMatch(/\.babelrc: names @babel\/preset-nothing, which is not installed/);
});

describe('a config that makes CommonJS', () => {
  const SOURCES = {
    'package.json': { 'tsx-pack': { exportEquals: true } },
    'src/index.js': `import { one } from './one';\nexport default () => one;`,
    'src/one.js': 'export const one = 1;',
  };
  const COMMONJS = JSON.stringify(require.resolve('@babel/plugin-transform-modules-commonjs'));
  /** The transform under no name, as Babel 6 has it. */
  const UNNAMED = `(api) => ({ ...require(${COMMONJS}).default(api, {}), name: undefined })`;

  test.each([
    ['mine', `() => ({ plugins: [${COMMONJS}] })`],
    ['env', `(_, { modules }) => ({ plugins: modules === false ? [] : [${UNNAMED}] })`],
  ])('leaves ES modules alone in babel-preset-%s', async (name, preset) => {
    const lib = project({
      ...SOURCES,
      '.babelrc': { presets: [name] },
      [`node_modules/babel-preset-${name}/index.js`]: `module.exports = ${preset};`,
    });
    expect((await lib.build()).stderr).toBe('');
    expect(await lib.node(`return require('./dist/index.js')()`)).toBe(1);
  });

  test('gets one warning if it does so by a plugin of its own', async () => {
    const lib = project({
      ...SOURCES,
      'package.json': {},
      'babel.config.js': `module.exports = { plugins: [${UNNAMED}] };`,
    });
    expect((await lib.build()).stderr.match(/Babel config: turns ES modules into another kind/g)).toHaveLength(1);
  });
});
