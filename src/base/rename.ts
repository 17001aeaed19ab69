import fs from 'node:fs';
import { codeOf } from './errors';

const PAUSE_MS = 50;
const MOST_TRIES = 60;

/** Windows refuses with any of these while a reader or a virus scanner has either file open. */
const HELD_OPEN = process.platform === 'win32' ? ['EBUSY', 'EPERM', 'EACCES'] : ['EBUSY'];

/** Renames a file. If another program holds it open, this tries again for three seconds. */
export function rename(from: string, to: string): void {
  for (let tries = 1; ; tries++) {
    try {
      return fs.renameSync(from, to);
    } catch (error) {
      if (tries === MOST_TRIES || !HELD_OPEN.includes(codeOf(error) ?? '')) throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, PAUSE_MS);
    }
  }
}
