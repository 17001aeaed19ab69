import { project } from '../../support/project';
import { check } from './support';

test('an "exports" that hides "main" and offers no JavaScript fails', async () => {
  const lib = project({
    'package.json': { main: 'index.js', exports: { './style.css': './style.css' } },
    'index.js': 'exports.a = 1;',
    'style.css': '',
  });
  const result = await check(lib);
  expect(result.tags).toEqual(['error manifest:exports']);
  expect(result.about('manifest:exports')).toContain('Add ".": "./index.js" to "exports".');
});

test('one "types" for both formats is answered with the JSON to paste', async () => {
  const exports = { types: './dist/index.d.ts', import: './dist/index.js', require: './dist/index.cjs' };
  const lib = project({
    'package.json': { type: 'module', exports },
    'dist/index.d.ts': 'export const a: number;',
    'dist/index.js': 'export const a = 1;',
    'dist/index.cjs': 'exports.a = 1;',
  });
  const [json] = /"\.": \{.*\}/s.exec((await check(lib)).about('types:FalseESM'));
  expect(JSON.parse(`{${json}}`)['.']).toEqual({
    import: { types: './dist/index.d.ts', default: './dist/index.js' },
    require: { types: './dist/index.d.cts', default: './dist/index.cjs' },
  });
});
