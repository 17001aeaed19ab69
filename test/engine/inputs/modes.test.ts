import fs from 'node:fs';
import { project } from '../../support/project';

test('a copied asset follows the executable bit of its source, past the cache', async () => {
  const lib = project({
    'package.json': { module: 'dist/index.mjs', 'tsx-pack': { format: 'esm', assets: ['static/**'] } },
    'src/index.js': 'export const a = 1;',
    'static/run.sh': 'echo',
  });
  await lib.run(['build']);
  expect((await lib.run(['build'])).stdout).toContain('Restored');
  fs.chmodSync(lib.path('static/run.sh'), 0o755);
  await lib.run(['build']);
  expect(fs.statSync(lib.path('dist/run.sh')).mode & 0o100).toBe(0o100);
  fs.chmodSync(lib.path('static/run.sh'), 0o644);
  await lib.run(['build']);
  expect(fs.statSync(lib.path('dist/run.sh')).mode & 0o100).toBe(0);
});

test('another SASS_PATH is another build', async () => {
  const lib = project({
    'package.json': { 'tsx-pack': { format: 'esm' } },
    'src/index.js': `import './a.scss';`,
    'src/a.scss': `@use 'theme';`,
    'light/theme.scss': 'a { color: white }',
    'dark/theme.scss': 'a { color: black }',
  }).link('sass');
  for (const [folder, color] of Object.entries({ light: 'white', dark: 'black' })) {
    expect(await lib.run(['build'], { SASS_PATH: lib.path(folder) })).toMatchObject({ code: 0 });
    expect(lib.read('dist/index.css')).toContain(color);
  }
});
