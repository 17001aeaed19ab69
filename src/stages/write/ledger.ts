import { createHash } from 'node:crypto';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import type { OutputFile } from '../../base/outputs';
import { relativeTo } from '../../base/paths';
import { isRecord } from '../../base/read-text';
import { realPath } from './places';

const hashOf = (content: string | Uint8Array): string => createHash('sha256').update(content).digest('base64url');

export interface LedgerEntry {
  hash: unknown;
  kind: unknown;
  /** The output folder of the build that wrote it, relative to the project. */
  outDir?: unknown;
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
  #saved = '';

  /** Without `mayBegin`, it is saved only if there is one already. */
  constructor(
    root: string,
    private readonly mayBegin: boolean,
  ) {
    this.#root = realPath(root);
    this.#file = path.join(root, 'node_modules/.cache/tsx-pack/written.json');
    try {
      this.#saved = readFileSync(this.#file, 'utf8');
      for (const [file, entry] of Object.entries(JSON.parse(this.#saved) as object)) {
        if (!isRecord(entry)) continue;
        const profiles = Array.isArray(entry.profiles) ? entry.profiles.map(String) : [];
        this.#entries.set(path.resolve(this.#root, file), {
          hash: entry.hash,
          kind: entry.kind,
          outDir: entry.outDir,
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

  /** `built` are the profiles of this build. Others that made the same file keep their claim to it. */
  add(file: string, output: OutputFile, outDir: string, built: readonly string[]): void {
    const profiles = [...new Set([...this.disown(file, built), ...(output.profiles ?? built)])].sort();
    this.#entries.set(file, {
      hash: hashOf(output.content),
      kind: output.kind,
      outDir: relativeTo(this.#root, outDir),
      profiles,
    });
  }

  /** Notes that these profiles no longer make the file. Returns those that may. */
  disown(file: string, profiles: readonly string[]): string[] {
    const entry = this.#entries.get(file);
    return entry ? (entry.profiles = entry.profiles.filter((one) => !profiles.includes(one))) : [];
  }

  forget(file: string): void {
    this.#entries.delete(file);
  }

  save(): void {
    const text = JSON.stringify(
      Object.fromEntries(this.entries().map(([file, entry]) => [relativeTo(this.#root, file), entry])),
    );
    if (text === this.#saved || !(this.#saved || this.mayBegin)) return;
    try {
      mkdirSync(path.dirname(this.#file), { recursive: true });
      writeFileSync(this.#file, text);
      this.#saved = text;
    } catch {
      // See above.
    }
  }
}
