import fs from 'node:fs';
import { TraceMap, originalPositionFor } from '@jridgewell/trace-mapping';
import { project } from '../../support/project';

const BYTES = Buffer.from(Array.from({ length: 256 }, (_, byte) => byte));
const ENTRY = { 'src/index.js': 'export const a = 1;' };
const ESM = ['--format', 'esm', '--no-sourcemap'];

test('files are copied, renamed, joined and taken through steps', async () => {
  const lib = project({
    ...ENTRY,
    'tsx-pack.config.js': `
      const mapped = (file) => ({ ...file, map: { version: 3, sources: [file.path], mappings: 'AAAA' } });
      module.exports = {
        assets: [
          'static',
          { input: ['icons/**/*.svg', '!icons/old'], output: 'dist/flat/[name].icon.[ext]' },
          { input: 'icons/*/*.svg', root: '.', output: 'vendor' },
          { input: [{ content: '# Title' }, 'notes/b.md', 'notes/*.md'], output: 'notes/all.md' },
          { input: { path: 'v.json', content: '{}' } },
          { input: 'LICENSE', output: 'dist/LICENSE' },
          { input: 'sheets/*.css', output: 'dist/joined.css', steps: [mapped] },
          {
            input: 'pages/*',
            output: 'dist/site/',
            data: { title: 'T' },
            steps: [
              (file) => (file.path.startsWith('draft') ? null : file),
              './steps/fill.ts',
              'shout',
              (file) => ({ ...file, path: file.path.replace('.tpl', '.html') }),
            ],
          },
        ],
      };`,
    'steps/fill.ts': `export default async (file: any) =>
      typeof file.content === 'string' ? { ...file, content: file.content.replace('{}', file.data.title), data: { mark: '!' } } : file;`,
    'node_modules/shout/package.json': { name: 'shout', type: 'module', exports: { import: './index.js' } },
    'node_modules/shout/index.js': `export default (file) => (file.data.mark ? { ...file, content: file.content + file.data.mark } : file);`,
    'static/a [1]/b.bin': BYTES,
    'static/.hidden': 'one\r\ntwo',
    'icons/a.svg': 'a',
    'icons/new/b.svg': 'b',
    'icons/old/c.svg': 'c',
    'notes/a.md': '\uFEFFA\n',
    'notes/b.md': 'B',
    'sheets/a.css': 'a {\n}',
    'sheets/b.css': 'b {}',
    'pages/home.tpl': '<h1>{}</h1>',
    'pages/draft.tpl': '',
    'pages/photo.jpg': BYTES,
    LICENSE: 'MIT',
  });
  await lib.build(...ESM);
  const built = lib.contents();
  expect(built).toEqual({
    '.hidden': 'one\r\ntwo',
    LICENSE: 'MIT',
    'a [1]/b.bin': expect.any(String),
    'flat/a.icon.svg': 'a',
    'flat/b.icon.svg': 'b',
    'joined.css': 'a {\n}\nb {}\n/*# sourceMappingURL=joined.css.map */\n',
    'joined.css.map': expect.any(String),
    'lib.esm.js': expect.any(String),
    'site/home.html': '<h1>T</h1>!',
    'site/photo.jpg': expect.any(String),
    'v.json': '{}',
  });
  for (const file of ['a [1]/b.bin', 'site/photo.jpg'])
    expect(fs.readFileSync(lib.path(`dist/${file}`))).toEqual(BYTES);
  expect(lib.list('vendor')).toEqual(['icons/new/b.svg', 'icons/old/c.svg']);
  const origin = originalPositionFor(new TraceMap(built['joined.css.map']), { line: 3, column: 0 });
  expect(origin).toMatchObject({ source: '../sheets/b.css', line: 1 });

  // The joined file matches its own glob now, and must not feed itself.
  await lib.build(...ESM);
  expect(lib.read('notes/all.md')).toBe('# Title\nB\nA\n');
});

test('in a session, only changed files run again, and removed ones disappear', async () => {
  const lib = project({ ...ENTRY, 'in/a.txt': 'a', 'in/b.txt': 'b', 'in/c.txt': 'c', 'partial.txt': '1' });
  const rounds = await lib.node(`
    const fs = require('fs');
    const { Session } = require(${JSON.stringify(require.resolve('../../../dist/engine/build/session'))});
    const { loadProjects } = require(${JSON.stringify(require.resolve('../../../dist/stages/project'))});
    const ran = [];
    const step = (file) => (ran.push(file.path), { ...file, content: file.content + fs.readFileSync('partial.txt') });
    const assets = [{ input: 'in/*.txt', output: 'out', steps: [step] }];
    const projects = await loadProjects({ format: 'esm', assets, watchFiles: 'partial.txt' });
    const session = new Session();
    const rounds = [];
    for (const change of [
      () => {},
      () => fs.writeFileSync('in/b.txt', 'B'),
      () => fs.rmSync('in/c.txt'),
      () => fs.writeFileSync('partial.txt', '2'),
    ]) {
      change();
      await session.run(projects);
      rounds.push([ran.splice(0).join(), fs.readdirSync('out').map((file) => fs.readFileSync('out/' + file)).join()]);
    }
    session.close();
    return rounds;`);
  expect(rounds).toEqual([
    ['a.txt,b.txt,c.txt', 'a1,b1,c1'],
    ['b.txt', 'a1,B1,c1'],
    ['', 'a1,B1'],
    ['a.txt,b.txt', 'a2,B2'],
  ]);
});

test('a mistake is named, and nothing is written', async () => {
  const lib = project({ ...ENTRY, 'in/a.txt': 'a', 'in/deep/a.txt': 'deep' });
  const messages = await lib.node(`
    const { build } = require(${JSON.stringify(require.resolve('../../../dist'))});
    const messages = [];
    for (const group of [
      { input: 'gone.txt' },
      { input: 'in/**', output: 'dist/[name].[ext]' },
      { input: 'in/*', output: 'in' },
      { input: 'in/*', output: '../out' },
      { input: 'in/*', root: 'in/deep' },
      { input: { content: 'x' } },
      { input: 'in/*', steps: ['absent'] },
      { input: 'in/*', steps: [function forgetful() {}] },
      { input: 'in/*', steps: [() => Promise.reject(new Error('no'))] },
    ]) messages.push(await build({ format: 'esm', assets: [group] }).catch((error) => error.message.split('\\n')[0]));
    return messages;`);
  expect(messages).toEqual([
    'assets[0]: names gone.txt, which was not found.',
    'assets[0]: in/a.txt and in/deep/a.txt would both become dist/a.txt.',
    'assets[0]: would write over its own input, in/a.txt.',
    'assets[0]: would write ../out/a.txt, outside the project.',
    'assets[0]: in/a.txt lies outside its root, in/deep.',
    'assets[0]: literal content has no name.',
    'assets[0]: the step "absent" was not found.',
    'in/a.txt: step forgetful of assets[0] returned nothing.',
    'in/a.txt: step 1 of assets[0] threw: no',
  ]);
  expect(lib.exists('dist')).toBe(false);
});
