import { loadProject } from '../../../dist/stages/project';
import { brokenPromises } from '../../../dist/stages/verify/promises';
import { project } from '../../support/project';

async function warningsOf(pkg, built, options = {}) {
  const written = Object.fromEntries(built.map((file) => [file, '']));
  const lib = project({ 'src/index.ts': '', ...written, 'package.json': pkg });
  const files = built.map((path) => ({ path, kind: 'entry' }));
  return brokenPromises([await loadProject({ cwd: lib.root, ...options })], files);
}

test('a key of typesVersions that leads nowhere is warned of', async () => {
  const map = {
    gone: ['./dist/gone.d.ts'],
    second: ['./dist/gone.d.ts', './dist/a.d.ts'],
    bare: ['dist/a'],
    folder: ['dist/b'],
    '*': ['dist/*'],
  };
  const [pkg, built] = [{ typesVersions: { '*': map } }, ['dist/a.d.ts', 'dist/b/index.d.ts']];
  expect(await warningsOf(pkg, built)).toMatchObject([
    { problem: expect.stringContaining('typesVersions["*"].gone names dist/gone.d.ts, which is missing') },
  ]);
  expect(await warningsOf(pkg, built, { skip: 'dist/gone.d.ts' })).toEqual([]);
});

test('a file that "files" takes out again is warned of', async () => {
  const exports = { '.': './dist/index.js', './a': './dist/a.js', './ab': './dist/ab/index.js' };
  const built = ['dist/index.js', 'dist/a.js', 'dist/ab/index.js'];
  expect(await warningsOf({ exports, files: ['dist', '!dist/a.js', '!dist/a', '!*.map'] }, built)).toMatchObject([
    { problem: expect.stringContaining('names dist/a.js'), remedy: 'Remove "!dist/a.js" from "files".' },
  ]);
});
