import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { rename } from './rename';

/** Writes a file that other processes may be reading or writing too. */
export function writeWhole(file: string, content: string | Uint8Array): void {
  const temporary = `${file}.${crypto.randomUUID()}.tmp`;
  mkdirSync(path.dirname(file), { recursive: true });
  try {
    writeFileSync(temporary, content);
    rename(temporary, file);
  } finally {
    rmSync(temporary, { force: true });
  }
}
