import { migrate, old } from './support';

test('a Babel config stays out of the build, and still runs in tests', async () => {
  const { lib } = await migrate({
    'src/index.js': `export const out = 'real';`,
    'src/index.test.js': `import { out } from './index'; test('swapped', () => expect(out).toBe('for tests'));`,
    'babel.config.js': `module.exports = { plugins: [() => ({ visitor: {
      StringLiteral({ node }) { if (node.value === 'real') node.value = 'for tests'; } } })] };`,
    'package.json': old('tsup', 'tsup src/index.js', { main: 'dist/index.js' }),
  });
  await lib.build();
  expect(lib.read('dist/index.js')).toContain('real');
  expect(await lib.run(['test'])).toMatchObject({ code: 0 });
});
