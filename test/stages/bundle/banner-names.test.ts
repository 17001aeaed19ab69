import { project } from '../../support/project';

const banner = `import { createRequire } from 'module'; import { fileURLToPath } from 'url'; import { dirname } from 'path';
const require = createRequire(import.meta.url), __dirname = dirname(fileURLToPath(import.meta.url)) + '/own';
const { e, t = 2 } = { e: 1 }; globalThis.fromBanner = { e, t };`;

test.each([[[]], [['--minify']]])('a banner may declare what the shims and the code do, with %j', async (flags) => {
  const lib = project({
    'package.json': {
      type: 'module',
      exports: './dist/index.js',
      'tsx-pack': { banner, footer: 'fromBanner.last = e;' },
    },
    'src/index.js': `import { dirname, basename } from 'node:path';
      export const e = [typeof require('fs').readFileSync, basename(__dirname), basename(dirname(__filename))];`,
  });
  expect((await lib.build('--target', 'node', ...flags)).stderr).toBe('');
  expect(await lib.node(`return [(await import('./dist/index.js')).e, fromBanner];`)).toEqual([
    ['function', 'own', 'dist'],
    { e: 1, t: 2, last: 1 },
  ]);
});
