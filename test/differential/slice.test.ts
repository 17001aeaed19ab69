import path from 'node:path';
import { exec } from '../support/project';

test('generated programs behave as they do from tsc', async () => {
  const args = ['--seed', 'slice', '--count', '20', '--workers', '1', '--shrink', '1'];
  const { code, output } = await exec(process.execPath, [path.join(__dirname, 'run.js'), ...args]);
  if (code !== 0) throw new Error(output);
  expect(output).toMatch(/^20 programs in .*\n0 failed\n$/s);
}, 600_000);
