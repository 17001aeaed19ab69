import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { statOf } from '../../base/paths';

const LARGEST_HASHED = 4 * 1024 * 1024;
/** File times come from a coarser clock than `Date.now()`. */
const CLOCK_LAG_MS = 20;

/** A file at one moment. */
export interface Stamp {
  /** Differs after any write. */
  version: string;
  /** Differs after a write that changed the content. */
  content: string;
  changedAt: number;
  takenAt: number;
}

export const hashOf = (content: string | Uint8Array): string => createHash('sha1').update(content).digest('base64');

/** Whether the file may have been written at or after that time. Some file systems count whole seconds. */
export function changedSince({ changedAt }: Stamp, time: number): boolean {
  return changedAt + (changedAt % 1000 === 0 ? 2000 : CLOCK_LAG_MS) >= time;
}

/** Undefined for what is not a file. Without `read`, any write counts as a change of content. */
export function stampOf(file: string, read: boolean, earlier?: Stamp): Stamp | undefined {
  const takenAt = Date.now();
  const stats = statOf(file);
  if (!stats?.isFile()) return undefined;
  const version = `${stats.ino} ${stats.size} ${stats.mtimeMs} ${stats.ctimeMs}`;
  // Two writes in one tick of the clock can give one version.
  if (earlier?.version === version && !changedSince(earlier, earlier.takenAt)) return earlier;
  const stamp = { version, content: version, changedAt: stats.ctimeMs, takenAt };
  try {
    return read && stats.size <= LARGEST_HASHED ? { ...stamp, content: hashOf(readFileSync(file)) } : stamp;
  } catch {
    return stamp;
  }
}
