import { mkdirSync, renameSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import type { WriteRequest } from './types';

export async function writeOutputs({ files }: WriteRequest): Promise<void> {
  for (const file of files) {
    mkdirSync(path.dirname(file.path), { recursive: true });
    writeFileSync(`${file.path}.tmp`, file.content, { mode: file.executable ? 0o777 : 0o666 });
    renameSync(`${file.path}.tmp`, file.path);
  }
}
