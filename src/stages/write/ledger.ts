import { createHash } from 'node:crypto';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import type { OutputFile } from '../../base/outputs';
import { lstatOf, relativeTo } from '../../base/paths';
import { isRecord } from '../../base/read-text';
import { realPath } from './places';

const hashOf = (content: string | Uint8Array): string => createHash('sha256').update(content).digest('base64url');

export interface LedgerEntry {
  hash: unknown;
  kind: unknown;
  /** The output folder of the build that wrote it, relative to the project. */
  outDir?: unknown;
  /** Its modification time when it was hashed. */
  time?: unknown;
  /** The profiles whose last build made it. */
  profiles: string[];
}

/**
 * What earlier builds wrote, with a hash of each file: the only licence to delete among the user's files.
 * Losing it costs no more than stale files that stay, so it never fails a build.
 */
export class Ledger {
  readonly #root: string;
  readonly #file: string;
  readonly #entries = new Map<string, LedgerEntry>();
  #existed = false;
  #isChanged = false;

  /** Without `mayBegin`, it is saved only if there is one already. */
  constructor(
    root: string,
    private readonly mayBegin: boolean,
  ) {
    this.#root = realPath(root);
    this.#file = path.join(root, 'node_modules/.cache/tsx-pack/written.json');
    try {
      const text = readFileSync(this.#file, 'utf8');
      this.#existed = true;
      for (const [file, entry] of Object.entries(JSON.parse(text) as object)) {
        if (!isRecord(entry)) continue;
        const profiles = Array.isArray(entry.profiles) ? entry.profiles.map(String) : [];
        this.#entries.set(path.resolve(this.#root, file), {
          hash: entry.hash,
          kind: entry.kind,
          outDir: entry.outDir,
          time: entry.time,
          profiles,
        });
      }
    } catch {
      // Missing or damaged.
    }
  }

  entries(): [file: string, entry: LedgerEntry][] {
    return [...this.#entries];
  }

  profilesOf(file: string): string[] {
    return this.#entries.get(file)?.profiles ?? [];
  }

  /** Whether a build wrote the file, and nobody has changed it since. */
  vouchesFor(file: string): boolean {
    try {
      return this.#entries.has(file) && this.#entries.get(file)?.hash === hashOf(readFileSync(file));
    } catch {
      return false;
    }
  }

  /**
   * Lists a file that is now on the disk. `outDir` is relative to the project, and `built` are the profiles of this
   * build. Others that made the same file keep their claim to it.
   */
  add(file: string, { content, kind, profiles: makers }: OutputFile, outDir: string, built: readonly string[]): void {
    const known = this.#entries.get(file);
    const others = this.profilesOf(file).filter((one) => !built.includes(one));
    const profiles = [...new Set([...others, ...(makers ?? built)])].sort();
    const time = lstatOf(file)?.mtimeMs;
    // A build with nothing to do hashes nothing. An outdated hash would only keep a stale file.
    if (known?.time === time && known?.outDir === outDir && String(known.profiles) === String(profiles)) return;
    this.#entries.set(file, { hash: hashOf(content), kind, outDir, time, profiles });
    this.#isChanged = true;
  }

  /** Notes that these profiles no longer make the file. */
  disown(file: string, profiles: readonly string[]): void {
    const entry = this.#entries.get(file);
    if (!entry?.profiles.some((one) => profiles.includes(one))) return;
    entry.profiles = entry.profiles.filter((one) => !profiles.includes(one));
    this.#isChanged = true;
  }

  forget(file: string): void {
    if (this.#entries.delete(file)) this.#isChanged = true;
  }

  save(): void {
    if (!this.#isChanged || !(this.#existed || this.mayBegin)) return;
    const entries = this.entries().map(([file, entry]) => [relativeTo(this.#root, file), entry]);
    try {
      mkdirSync(path.dirname(this.#file), { recursive: true });
      writeFileSync(this.#file, JSON.stringify(Object.fromEntries(entries)));
      this.#isChanged = false;
    } catch {
      // See above.
    }
  }
}
