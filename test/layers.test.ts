import { Linter } from 'eslint';
import { parser } from 'typescript-eslint';
import layers from '../scripts/eslint-layers';
import { project } from './support/project';

function problems(files) {
  const { root } = project(files);
  const config = {
    files: ['**/*.ts'],
    languageOptions: { parser },
    plugins: { house: { rules: { layers } } },
    rules: { 'house/layers': ['error', `${root}/src`] },
  };
  const linter = new Linter({ cwd: root });
  return Object.entries(files).flatMap(([file, text]) =>
    linter.verify(text, config, `${root}/${file}`).map(({ message }) => message),
  );
}

test('a layer may import those below it, and none above', () => {
  expect(problems({ 'src/cli/a.ts': `import '../base/b';`, 'src/base/b.ts': '' })).toEqual([]);
  expect(problems({ 'src/cli/a.ts': '', 'src/base/b.ts': `import type { A } from '../cli/a';` })).toEqual([
    'base may not import cli, which is above it.',
  ]);
});

test.each([
  ['siblings, through deep files', 'a/x/one.ts', `import '../../b/y/two';`, 'b/y/two.ts', `import('../../a/x/one');`],
  ['a folder and its subfolder', 'a/one.ts', `import './x/two';`, 'a/x/two.ts', `type T = import('../one').T;`],
  ['by require.resolve', 'a/one.ts', `require.resolve('../b');`, 'b/index.ts', `export * from '../a/one';`],
])('folders may not import each other: %s', (_, first, firstText, second, secondText) => {
  const found = problems({ [`src/tools/${first}`]: firstText, [`src/tools/${second}`]: secondText });
  expect(found).toEqual([expect.stringContaining('import each other'), expect.stringContaining('import each other')]);
});
