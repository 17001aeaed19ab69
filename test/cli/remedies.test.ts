import fs from 'node:fs';
import { planOf } from '../support/plan';
import { project } from '../support/project';

test('an import without types says where the directive goes, or which workspace package to build', async () => {
  const lib = project({
    'src/index.ts': `export { default } from './a.module.css';\nexport * from 'core';\nexport * from 'absent';`,
    'src/a.module.css': '.a { color: red }',
    'src/env.d.ts': 'declare const __DEV__: boolean;\n/// <reference types="tsx-pack/client" />',
    '../core/package.json': { name: 'core', exports: { types: './dist/index.d.ts', default: './dist/index.js' } },
    'package.json': { dependencies: { core: 'workspace:*', absent: '1' } },
  }).link('tsx-pack');
  fs.symlinkSync(lib.path('../core'), lib.path('node_modules/core'), 'junction');
  const message = await lib.fail('build', '-f', 'esm');
  expect(message).toContain('as the first line of a .d.ts file in src');
  expect(message.match(/\S+ is a workspace package that is not built yet/g)).toEqual([
    'core is a workspace package that is not built yet',
  ]);
});

test('a key that stands twice in one object of package.json is warned of', async () => {
  const lines = [
    '{ "name": "lib", "//": "a", "//": "b", "description": "} \\"name\\": {",',
    '"exports": "./dist/index.js",',
    '"contributors": [{ "name": "name" }, { "name": "b" }],',
    '"exports" : "./dist/index.js" }',
  ];
  const { stderr } = await project({ 'package.json': lines.join('\n'), 'src/index.ts': '' }).build('--dry-run');
  expect(stderr.match(/package\.json:.* again.*/g)).toEqual([
    'package.json:4: "exports" is given again, so the one on line 2 is ignored.',
  ]);
});

test('formats with spaces between them are answered with commas', () => {
  const options = { format: ['cjs'], entry: ['esm', 'umd'] };
  expect(() => planOf({}, { options })).toThrow('Did you mean --format cjs,esm,umd?');
});

test('the root of a workspace is not told to add an entry', async () => {
  expect(() => planOf({ workspaces: ['packages/*'] }, { files: [] })).toThrow(/root of a workspace.*--cwd/);
  const pnpm = (text) => project({ 'pnpm-workspace.yaml': text }).fail('build', '--dry-run');
  expect(await pnpm('packages: [packages/*]')).toContain('root of a workspace');
  expect(await pnpm('nodeLinker: hoisted')).toContain('Looked for src/index.ts');
});
