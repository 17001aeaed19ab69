import { project } from '../../support/project';

test('a main without an extension names the file of that name, if there is one', async () => {
  const lib = project({
    'package.json': { main: 'decimal', types: 'decimal', module: 'dist/index.mjs' },
    'decimal.js': 'exports.own = true;',
    'decimal.d.ts': 'export declare const own: true;',
    'src/index.js': 'export const own = false;',
  });
  const { stderr } = await lib.build('--skip', 'decimal.js');
  expect(stderr).toBe('');
  expect(lib.list('.').filter((file) => file.startsWith('decimal'))).toEqual(['decimal.d.ts', 'decimal.js']);
  expect(await lib.node(`return require('./').own`)).toBe(true);
});
