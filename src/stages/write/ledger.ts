import { createHash } from 'node:crypto';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { relativeTo } from '../../base/paths';
import { isRecord } from '../../base/read-text';
import { realPath } from './places';
import type { OutputFile } from '../../base/outputs';

const digest = (content: string | Uint8Array): string => createHash('sha256').update(content).digest('base64url');

/**
 * What earlier builds wrote among the user's files, with a hash of each: the only licence to delete there.
 * Losing it costs no more than stale files that stay, so it never fails a build.
 */
export class Ledger {
  readonly #root: string;
  readonly #file: string;
  #read?: Map<string, { hash: unknown; kind: unknown }>;
  #changed = false;

  constructor(root: string) {
    this.#root = realPath(root);
    this.#file = path.join(root, 'node_modules/.cache/tsx-pack/written.json');
  }

  files(): { file: string; isAsset: boolean }[] {
    return [...this.#entries].map(([file, { kind }]) => ({ file, isAsset: kind === 'asset' }));
  }

  /** Whether a build wrote the file, and nobody has changed it since. */
  vouchesFor(file: string): boolean {
    try {
      return this.#entries.has(file) && this.#entries.get(file)?.hash === digest(readFileSync(file));
    } catch {
      return false;
    }
  }

  add(file: string, { content, kind }: OutputFile): void {
    const hash = digest(content);
    this.#changed ||= this.#entries.get(file)?.hash !== hash;
    this.#entries.set(file, { hash, kind });
  }

  forget(file: string): void {
    this.#changed = this.#entries.delete(file) || this.#changed;
  }

  save(): void {
    if (!this.#changed) return;
    const entries = [...this.#entries].map(([file, entry]) => [relativeTo(this.#root, file), entry]);
    try {
      mkdirSync(path.dirname(this.#file), { recursive: true });
      writeFileSync(this.#file, JSON.stringify(Object.fromEntries(entries)));
      this.#changed = false;
    } catch {
      // See above.
    }
  }

  get #entries(): Map<string, { hash: unknown; kind: unknown }> {
    if (this.#read) return this.#read;
    this.#read = new Map();
    try {
      for (const [file, entry] of Object.entries(JSON.parse(readFileSync(this.#file, 'utf8')) as object)) {
        if (isRecord(entry)) this.#read.set(path.resolve(this.#root, file), { hash: entry.hash, kind: entry.kind });
      }
    } catch {
      // Missing or damaged.
    }
    return this.#read;
  }
}
