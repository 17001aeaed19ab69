import { project } from '../../support/project';

test('a URL that is joined by hand, or written for the bundle, ships its file', async () => {
  const lib = project({
    'package.json': { type: 'module', exports: { import: './dist/index.js', require: './dist/cjs/index.cjs' } },
    'src/index.js': `export * from './runtime/urls.js';`,
    'src/runtime/urls.js': `export const urls = [
      import.meta.url + '/../entry/worker.js',
      \`\${import.meta.url}/../near.txt\`,
      new URL('./top.txt', import.meta.url).href,
    ];`,
    'src/entry/worker.js': `export const name = 'worker';`,
    'src/runtime/near.txt': 'near',
    'src/near.txt': 'far',
    'src/top.txt': 'top',
  });
  expect((await lib.build('--target', 'node', '--no-split-env')).stderr).toBe('');
  const found = await lib.node(`
    const read = (url) => require('node:fs').readFileSync(new URL(url), 'utf8');
    const use = async ({ urls: [worker, ...texts] }) => [(await import(worker)).name, ...texts.map(read)];
    return [await use(await import('lib')), await use(require('lib'))];`);
  expect(found).toEqual(Array(2).fill(['worker', 'near', 'top']));
});

test('a path from __dirname that the build breaks is warned of', async () => {
  const lib = project({
    'package.json': { type: 'module', files: ['dist', 'templates'], exports: './dist/index.js' },
    'src/index.js': `
      export * from './deep/paths.js';
      export const templates = import.meta.dirname + '/../templates';`,
    'src/deep/paths.js': `import path, { join } from 'node:path';
      export const paths = (name) => [
        path.join(__dirname, 'data', 'a.txt'),
        \`\${import.meta.dirname}/../../package.json\`,
        require.resolve('./task'),
        join(__dirname, '..'),
        join(__dirname, '../package.json'),
        join(__dirname, 'made-later.txt'),
        join(__dirname, 'data', name),
        join(__dirname, 'copied.json'),
      ];`,
    'src/deep/data/a.txt': 'a',
    'src/deep/task.js': 'export {};',
    'src/copied.json': '{}',
    'templates/a.txt': 'a',
  });
  const { stderr } = await lib.build('--target', 'node', '--assets', 'src/*.json');
  expect(stderr.match(/(?<=^warning )src\/\S+ this path is \S+/gm)).toEqual([
    'src/deep/paths.js:3:9: this path is src/deep/data/a.txt',
    'src/deep/paths.js:4:9: this path is package.json',
    'src/deep/paths.js:5:9: this path is src/deep/task',
    'src/deep/paths.js:9:9: this path is src/deep/data',
  ]);
});
