import { project } from '../../support/project';
import { WASM } from './support';

const SOURCES = {
  'tsconfig.json': { compilerOptions: { strict: true, target: 'es2022', module: 'preserve', types: ['node'] } },
  'src/index.ts': `
    import { Worker } from 'node:worker_threads';
    import { state } from './state';
    const answer = (worker: Worker) => new Promise((done, fail) => worker.once('message', done).once('error', fail));
    export const version = new URL('../package.json', import.meta.url);
    export const odd = (first: boolean) => new URL(first ? 'data/a%20b%23.txt?v=1#top' : \`../notes/far.txt\`, import.meta.url);
    export const work = () => answer(new Worker(new URL('./workers/sum.js', import.meta.url)));
    export const wait = () => answer(new Worker(new URL('./workers/wait.ts', import.meta.url)));
    export const later = async () => (await import('./deep/down/later')).table;
    export const shared = async () => (await import(new URL('./state.js', import.meta.url).href)).state === state;
    export const resolved = () => import.meta.resolve('./data/table.txt');
    const unused = () => new URL('./data/unused.txt', import.meta.url);`,
  'src/state.ts': 'export const state = {};',
  'src/deep/down/later.ts': `export const table = new URL('../../data/table.txt', import.meta.url);`,
  'src/workers/sum.ts': `
    import { readFileSync } from 'node:fs';
    import { parentPort } from 'node:worker_threads';
    import { Term } from './term';
    export const again = new URL('./sum.ts', import.meta.url);
    const { add } = new WebAssembly.Instance(new WebAssembly.Module(readFileSync(new URL('../data/add.wasm', import.meta.url)))).exports;
    parentPort!.postMessage([(add as Function)(Term.Two, 3), again.href === import.meta.url]);`,
  'src/workers/term.ts': 'export const enum Term { Two = 2 }',
  'src/workers/wait.ts': `(await import('node:worker_threads')).parentPort!.postMessage('waited');\nexport {};`,
  'src/data/add.wasm': WASM,
  'src/data/table.txt': 'table',
  'src/data/a b#.txt': 'odd',
  'src/data/unused.txt': 'unused',
  'notes/far.txt': 'far',
};

const USE = `const read = (url) => require('node:fs').readFileSync(new URL(url), 'utf8');
  return [JSON.parse(read(lib.version)).name, read(lib.odd(true)), lib.odd(true).search + lib.odd(true).hash, read(lib.odd(false)),
    await lib.work(), await lib.wait(), read(await lib.later()), await lib.shared(), read(lib.resolved())];`;
const RESULT = ['lib', 'odd', '?v=1#top', 'far', [5, true], 'waited', 'table', true, 'table'];

test.each([
  ['bundled', []],
  ['with preserveModules', ['--preserveModules']],
])('%s, every output finds its workers, WebAssembly and text', async (_, flags) => {
  const exports = { import: './dist/esm/index.mjs', require: './dist/cjs/index.js' };
  const lib = project({ ...SOURCES, 'package.json': { exports } }).link('@types/node');
  lib.write({ 'src/state.ts': `export const state = { isDevelopment: process.env.NODE_ENV !== 'production' };` });
  expect((await lib.build('--target', 'node', ...flags)).stderr).toBe('');
  expect(lib.list().filter((file) => /\.(wasm|txt)$/.test(file))).toEqual([
    expect.stringMatching(/^assets\/far-\w+\.txt$/),
    'data/a b#.txt',
    'data/add.wasm',
    'data/table.txt',
  ]);
  expect(lib.read('dist/esm/index.mjs')).toContain('new Worker(new URL("../workers/sum');
  for (const folder of ['src', 'notes']) lib.remove(folder);
  expect(await lib.node(`const lib = await import('lib'); ${USE}`)).toEqual(RESULT);
  for (const NODE_ENV of ['development', 'production'])
    expect(await lib.node(`const lib = require('lib'); ${USE}`, { env: { NODE_ENV } })).toEqual(RESULT);
});

test('what cannot be shipped is said at its line, and what needs nothing is left alone', async () => {
  const lib = project({
    'package.json': {
      type: 'module',
      files: ['dist', 'bin'],
      exports: { '.': './dist/index.js', './task': './dist/task.js' },
    },
    'src/index.js': `export const urls = (name) => [
      new URL('./gone.wasm', import.meta.url),
      new URL(\`./icons/\${name}.svg\`, import.meta.url),
      new URL('./icons/', import.meta.url),
      new URL(\`./locales/\${name}.json\`, import.meta.url),
      new URL('.', import.meta.url),
      new URL(/* @vite-ignore */ './made-later.bin', import.meta.url),
      new URL('https://example.com/a', import.meta.url),
      new URL('../bin/tool.js', import.meta.url),
      new URL('./task.js', import.meta.url),
      new URL('./classic.js', import.meta.url),
      ((URL) => new URL('./icons/a.svg', import.meta.url))(Array)[0],
    ].map(String);`,
    'src/task.js': 'export const task = 1;',
    'src/classic.js': 'function forOtherScripts() {}\n',
    'src/icons/a.svg': '<svg/>',
    'src/locales/en.json': '{}',
    'bin/tool.js': 'import "node:fs";',
  });
  const { stderr } = await lib.build('--assets', 'src/**/*.json', '--no-sourcemap');
  expect(stderr.match(/src\/index.js:.*/g)).toEqual([
    'src/index.js:2:7: "./gone.wasm" was not found, so it is not shipped.',
    'src/index.js:3:7: the path of this URL is computed, so no file is shipped for it.',
    'src/index.js:4:7: "./icons/" is a folder, which is not shipped.',
  ]);
  expect(lib.list()).toEqual(['classic.js', 'index.js', 'locales/en.json', 'task.js']);
  expect(lib.read('dist/classic.js')).toBe(lib.read('src/classic.js'));
  const urls = await lib.node(
    `return (await import('lib')).urls('en').map((url) => url.replace(/^file:.*\\/lib\\//, ''))`,
  );
  expect(urls.slice(3)).toEqual([
    ...['dist/locales/en.json', 'dist/', 'dist/made-later.bin', 'https://example.com/a'],
    ...['bin/tool.js', 'dist/task.js', 'dist/classic.js', './icons/a.svg'],
  ]);
});

test('a script is type-checked, and the cache knows what was shipped', async () => {
  const lib = project({
    'package.json': { type: 'module', exports: './dist/index.js' },
    'src/index.ts': `export const urls = [new URL('./worker.js', import.meta.url), new URL('./a.txt', import.meta.url), new URL('./a.css', import.meta.url)];`,
    'src/a.css': '@import "./b.css";',
    'src/b.css': 'b { top: 0 }',
    'src/worker.ts': `import type { Count } from './count';\nconst count: Count = 1;\nconsole.log(count);`,
    'src/count.ts': 'export type Count = number;',
    'src/a.txt': 'one',
  });
  await lib.build();
  expect(lib.read(`dist/${/assets\/a-\w+\.css/.exec(lib.read('dist/index.js'))}`)).toContain('b{top:0}');
  await lib.write({ 'src/a.txt': 'two' }).build();
  expect(lib.contents()).toMatchObject({ 'a.txt': 'two', 'worker.js': expect.stringMatching(/count = 1|log\(1\)/) });
  expect(await lib.write({ 'src/count.ts': 'export type Count = string;' }).fail('build')).toContain(
    'src/worker.ts:2:7',
  );
});
