import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { project, REPO } from '../../support/project';

test('another installation of tsx-pack does not take what this one has cached', async () => {
  const lib = project({ 'package.json': { exports: './dist/index.mjs' }, 'src/index.js': 'export const a = 1;' });
  const other = project({});
  for (const name of ['bin', 'dist', 'package.json'])
    fs.cpSync(path.join(REPO, name), other.path(name), { recursive: true });
  fs.symlinkSync(path.join(REPO, 'node_modules'), other.path('node_modules'), 'junction');
  const buildWithOther = () =>
    execFileSync(process.execPath, [other.path('bin/tsx-pack.js'), 'build'], { cwd: lib.root, encoding: 'utf8' });

  await lib.build();
  expect((await lib.build()).stdout).toContain('Restored');
  expect(buildWithOther()).toContain('Built in');
});
