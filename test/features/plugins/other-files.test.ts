import { project } from '../../support/project';

const withPlugin = (plugin, files) =>
  project({
    'package.json': { type: 'module', exports: './dist/index.js' },
    'tsx-pack.config.mjs': `export default { plugins: [${plugin}] };`,
    ...files,
  });

test('a plugin that parses every module passes over stylesheets, and is named for other files', async () => {
  const lib = withPlugin(`{ name: 'parses', transform(code) { this.parse(code); } }`, {
    'src/index.js': `import './a.css'; export const a = 1;`,
    'src/a.css': '.a { color: red }',
    'src/a.words': 'two words',
  });
  await lib.build();
  expect(lib.read('dist/index.css')).toContain('red');
  lib.write({ 'src/index.js': `export { default } from './a.words';` });
  expect(await lib.fail('build')).toContain('src/a.words: is no JavaScript, but the plugin parses reads it as such.');
});

test("Rollup's JSON plugin works, and another that expects the text is told why it gets none", async () => {
  const reader = (name) =>
    withPlugin(
      `{ name: '${name}', transform: (code, id) => id.endsWith('.json') ? { code: 'export default ' + JSON.parse(code).a, map: null } : null }`,
      { 'src/index.js': `export { default } from './a.json';`, 'src/a.json': { a: 1 } },
    );
  const lib = reader('json');
  await lib.build();
  expect(await lib.node(`return (await import('./dist/index.js')).default;`)).toBe(1);
  expect(await reader('texts').fail('build')).toMatch(/the plugin texts failed on it[^]*JSON is built in/);
});
