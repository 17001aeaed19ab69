import { parse } from 'acorn';
import { everywhere, project } from '../../support/project';

const TEXTS = { 'sign-in': 'Sign in', ok: 'OK', 'app.title': 'Title', class: 'Class' };
const KEYS = [...Object.keys(TEXTS), 'default'];

test.each([
  [[], 2020],
  [['--preserveModules'], 2020],
  [['--legacy'], 5],
])('the namespace of a JSON file has every key, with %j', async (flags, year) => {
  const lib = project({
    'src/en.json': TEXTS,
    'src/list.json': [4, 5],
    'src/index.js': `
      import data, * as en from './en.json';
      import * as list from './list.json';
      export * as passed from './en.json';
      export const values = [Object.keys(en), en['sign-in'], en.default === data, list.length, list[1]];`,
  });
  expect((await lib.build(...flags)).stderr).toBe('');
  lib.write({ 'dist/package.json': {} });
  expect(await lib.inEachBuild(`[lib.values, lib.passed['app.title']]`)).toEqual(
    everywhere([[KEYS, 'Sign in', true, 2, 5], 'Title']),
  );
  for (const [file, text] of Object.entries(lib.contents())) {
    expect(text).not.toContain(lib.root);
    const isModule = /^(import|export) /m.test(text);
    if (file.endsWith('js'))
      parse(text, isModule ? { ecmaVersion: Math.max(year, 2015), sourceType: 'module' } : { ecmaVersion: year });
  }
});

test('import() of JSON gives every key, and keys that are not read stay out of the bundle', async () => {
  const lib = project({
    'package.json': { type: 'module', exports: './dist/index.js' },
    'src/en.json': TEXTS,
    'src/about.json': { version: '1', 'not-read': 'UNREAD' },
    'src/index.js': `
      import * as about from './about.json';
      export const version = about.version, shadow = (about) => about;
      export const text = async (key) => (await import('./en.json'))[key];
      export const keys = () => import('./en.json').then((all) => Object.keys(all));`,
  });
  expect((await lib.build()).stderr).toBe('');
  const use = `const lib = await import('./dist/index.js'); return [lib.version, await lib.text('sign-in'), await lib.keys()];`;
  expect(await lib.node(use)).toEqual(['1', 'Sign in', KEYS]);
  expect(lib.read('dist/index.js')).not.toContain('UNREAD');
});

test('export * of JSON warns of the keys that it leaves out', async () => {
  const lib = project({ 'src/en.json': TEXTS, 'src/index.js': `\nexport * from './en.json';` });
  const { stderr } = await lib.build('--format', 'esm');
  expect(stderr).toContain('src/index.js:2:1: export * leaves out keys such as "sign-in" of ./en.json.');
  parse(lib.read('dist/lib.esm.js'), { ecmaVersion: 2015, sourceType: 'module' });
});
