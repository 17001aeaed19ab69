import path from 'node:path';
import { exec } from '../support/project';

test("consumers get the same verdicts from our declarations as from tsc's", async () => {
  const { output, code } = await exec(process.execPath, [
    path.join(__dirname, 'run.js'),
    '--programs',
    '2',
    '--seed',
    '2',
    '--workers',
    '1',
  ]);
  expect(output).toMatch(/^2 programs and \d{3} questions: 0 programs differ, and 0 were not rolled up/);
  expect(code).toBe(0);
});
