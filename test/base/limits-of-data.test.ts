import { project } from '../support/project';

const { readSource } = require('../../dist/base/limits');

const deep = '['.repeat(20_000) + ']'.repeat(20_000);
const read = (files, file) => {
  const lib = project(files);
  return () => readSource(lib.root, lib.path(file));
};

test.each([
  ['regular expressions', 'a.ts', '/[(]/,'],
  ['quotes in regular expressions', 'a.js', `/'/, '(',`],
  ['nested templates', 'a.ts', '`${`(`}`,'],
  ['JSX text', 'a.tsx', '<b>:-(</b>,'],
])('brackets in %s are no nesting', (_, file, item) => {
  const flat = `export default [${`${item}\n`.repeat(600)}];`;
  expect(read({ [file]: flat }, file)()).toBe(flat);
  expect(read({ [file]: `${flat}\n${'['.repeat(501)}${']'.repeat(501)}` }, file)).toThrow(`${file}:602: nests`);
});

test('JSON that is only mentioned is held to no limit', () => {
  expect(read({ 'a.ts': `fetch('./a.json'); // import './a.json'`, 'a.json': deep }, 'a.ts')).not.toThrow();
});

test.each([
  ['deep', deep, 'src/a.json:1: nests brackets'],
  ['large', Buffer.alloc(33e6, '1'), 'src/a.json: is 33 MB'],
])('JSON that is too %s is refused before the compiler reads it', async (_, json, message) => {
  const lib = project({ 'src/index.ts': `export { default } from './a.json';`, 'src/a.json': json });
  expect(await lib.fail('build')).toContain(message);
});
