import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { scratch, wineEnv } from './wine';

export default function tearDown() {
  // The first ends every process of this prefix, and the second waits for that.
  for (const flag of ['-k', '-w']) spawnSync('wineserver', [flag], { env: wineEnv(), stdio: 'ignore' });
  if (!globalThis.keepsWine) fs.rmSync(scratch(), { recursive: true, force: true });
}
