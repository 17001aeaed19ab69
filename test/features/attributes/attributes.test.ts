import { COMPILERS, everywhere, exec, project } from '../../support/project';

const FILES = {
  'src/index.ts': `
    import note from './note.txt' with { type: 'text' }
    import source from './other.ts' with { 'type': 'text' };
    import raw from './data.json' with { type: 'text' };
    import readme from 'dep/readme.md' with { type: 'text' };
    import { other } from './other';
    export { default as bytes } from './dot.bin' with { type: 'bytes' };
    export const texts: string[] = [note, source, raw, readme, other];
    export const later = async (): Promise<Uint8Array> => (await import('./copy.txt', { with: { type: 'bytes' } })).default;`,
  'src/other.ts': `export const other: string = 'code';`,
  'src/note.txt': '\ufeffé\r\n',
  'src/copy.txt': '\ufeffé\r\n',
  'src/data.json': '{"a":1}',
  'src/dot.bin': Buffer.from([0, 128, 255]),
  'node_modules/dep/package.json': { name: 'dep' },
  'node_modules/dep/readme.md': '# Dep',
  'package.json': { dependencies: { dep: '*' } },
};
const VALUES = '[lib.texts, lib.bytes instanceof Uint8Array, [...lib.bytes], [...(await lib.later())]]';
const EXPECTED = [
  ['é\r\n', FILES['src/other.ts'], '{"a":1}', '# Dep', 'code'],
  true,
  [0, 128, 255],
  [...Buffer.from(FILES['src/note.txt'])],
];

test.each(COMPILERS)('text and bytes are imported, with their types: %s', async (compiler) => {
  const lib = project(FILES);
  expect((await lib.build('--compiler', compiler)).stderr).toBe('');
  expect(await lib.inEachBuild(VALUES)).toEqual(everywhere(EXPECTED));
  lib.write({ 'use.ts': `import { bytes } from './dist';\nexport const first: number = bytes.byteLength;` });
  const tsc = [require.resolve('typescript/lib/tsc'), '--noEmit', '--strict', '--lib', 'es2020', 'use.ts'];
  if (compiler === 'native') expect((await exec(process.execPath, tsc, { cwd: lib.root })).output).toBe('');
});

test('tests get the same values', async () => {
  const lib = project({
    ...FILES,
    'test/a.test.ts': `import * as lib from '../src';\ntest('values', async () => expect(${VALUES}).toEqual(${JSON.stringify(EXPECTED)}));`,
  });
  expect(await lib.run(['test'])).toMatchObject({ code: 0 });
});

test('one file can be imported both ways, and a package keeps its attributes', async () => {
  const lib = project({
    'package.json': { module: 'dist/index.mjs', dependencies: { dep: '*' } },
    'src/index.js': `import data from './a.json' with { type: 'json' }; import text from './a.json' with { type: 'text' };
      export const both = [data, text]; export const load = () => import('dep/a.yaml', { with: { type: 'yaml' } });`,
    'src/a.json': '[1]',
  });
  expect((await lib.build()).stderr).toBe('');
  expect(await lib.node(`return (await import('./dist/index.mjs')).both`)).toEqual([[1], '[1]']);
  expect(lib.read('dist/index.mjs')).toMatch(/dep\/a.yaml.*type: .yaml./);
});

test.each([
  [`type: 'yaml'`, 'has the unknown type "yaml"'],
  [`type: 'text', encoding: 'latin1'`, 'has the unknown attribute "encoding"'],
  [`type: 'json'`, 'has the type "json", but is no .json file'],
])('with { %s } is refused', async (attributes, message) => {
  const lib = project({
    'src/index.js': `\nexport { default } from './a.js' with { ${attributes} };`,
    'src/a.js': 'export default 1;',
  });
  expect(await lib.fail('build')).toContain(`src/index.js:2:25: the import of "./a.js" ${message}`);
});
