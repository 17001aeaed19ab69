import { readFileSync } from 'node:fs';
import path from 'node:path';

/** A path inside the running copy of tsx-pack. */
export function ownPath(...segments: string[]): string {
  return path.join(__dirname, '../..', ...segments);
}

export function ownVersion(): string {
  return (JSON.parse(readFileSync(ownPath('package.json'), 'utf8')) as { version: string }).version;
}
