import { readFileSync, readdirSync, rmSync, utimesSync } from 'node:fs';
import path from 'node:path';
import { digest } from '../../base/digest';
import { isFolder, statOf } from '../../base/paths';
import { writeWhole } from '../../base/write-whole';

const MOST_ENTRIES = 200;
const MOST_BYTES = 256 * 1024 * 1024;
/** Only files of this form are ours to remove, whatever folder `cacheDir` names. */
const ENTRY_NAME = /^[0-9a-f]{64}\.tsx-pack(\.[\w-]+\.tmp)?$/;
const CHECKSUM_LENGTH = 64;

// eslint-disable-next-line @typescript-eslint/no-require-imports -- it is slow to load, and the compiler starts first
const v8 = (): typeof import('node:v8') => require('node:v8') as typeof import('node:v8');

/** Values on disk, by key. A cache is never worth failing for: what cannot be read or written is a miss. */
export class Store {
  constructor(readonly folder: string) {}

  get<T>(key: string): T | undefined {
    if (!isFolder(this.folder)) return undefined;
    const file = this.#file(key);
    try {
      const bytes = readFileSync(file);
      const body = bytes.subarray(CHECKSUM_LENGTH);
      if (bytes.toString('latin1', 0, CHECKSUM_LENGTH) !== digest(body)) return void rmSync(file);
      const value = v8().deserialize(body) as T;
      utimesSync(file, new Date(), new Date());
      return value;
    } catch {
      return undefined;
    }
  }

  /** Stores the values, then drops the entries that have gone unused the longest, if there are too many. */
  put(entries: ReadonlyMap<string, unknown>): void {
    if (entries.size === 0) return;
    try {
      for (const [key, value] of entries) {
        const body = v8().serialize(value);
        writeWhole(this.#file(key), digest(body), body);
      }
      this.#prune();
    } catch {
      // The next build does the work again.
    }
  }

  #file(key: string): string {
    return path.join(this.folder, `${digest(key)}.tsx-pack`);
  }

  #prune(): void {
    const entries = readdirSync(this.folder)
      .filter((name) => ENTRY_NAME.test(name))
      .map((name) => ({ file: path.join(this.folder, name), stats: statOf(path.join(this.folder, name)) }))
      .sort((a, b) => (b.stats?.mtimeMs ?? 0) - (a.stats?.mtimeMs ?? 0));
    let bytes = 0;
    for (const [rank, { file, stats }] of entries.entries()) {
      bytes += stats?.size ?? 0;
      if (rank >= MOST_ENTRIES || bytes > MOST_BYTES) rmSync(file, { force: true });
    }
  }
}
