import fs from 'node:fs';
import { project } from '../../support/project';

test('an asset that is made executable is not restored as it was', async () => {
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
});
