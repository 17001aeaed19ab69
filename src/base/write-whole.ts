import { appendFileSync, mkdirSync, rmSync } from 'node:fs';
import path from 'node:path';
import { rename } from './rename';

/** Writes a file that other processes may be reading or writing too. */
export function writeWhole(file: string, ...parts: (string | Uint8Array)[]): void {
  const temporary = `${file}.${process.pid}-${Math.random().toString(36).slice(2)}.tmp`;
  mkdirSync(path.dirname(file), { recursive: true });
  try {
    for (const part of parts) appendFileSync(temporary, part);
    rename(temporary, file);
  } finally {
    rmSync(temporary, { force: true });
  }
}
