import { readdirSync, type Dirent } from 'node:fs';
import path from 'node:path';

/** Past this, the folders deepest down are watched only if they hold an input. */
const MOST_FOLDERS = 5000;
const SKIPPED = /^(\..*|node_modules|bower_components|dist)$/;

function entriesOf(folder: string): Dirent[] | undefined {
  try {
    return readdirSync(folder, { withFileTypes: true });
  } catch {
    return undefined;
  }
}

/** The project's folders and files, by which a new file is told from a saved one, and seen before it is an input. */
export class Tree {
  readonly folders = new Set<string>();
  readonly files = new Set<string>();
  readonly #roots = new Set<string>();

  /** `watch` is called before a folder is listed, so that no file falls between the two. */
  constructor(private readonly watch: (folder: string) => void) {}

  /** Takes in a folder and all below it. Returns the files that are new to the tree. */
  addRoot(folder: string): string[] {
    this.#roots.add(folder);
    if (this.folders.has(folder)) return [];
    const found = this.#walk(folder).filter((file) => !this.files.has(file));
    for (const file of found) this.files.add(file);
    return found;
  }

  covers(file: string): boolean {
    return this.#roots.has(file) || this.folders.has(path.dirname(file));
  }

  /** Lists a folder again, which may be new or gone. Returns each file that is or was in it. */
  rescan(folder: string): string[] {
    const isOurs = this.#roots.has(folder) || (this.covers(folder) && !SKIPPED.test(path.basename(folder)));
    const prefix = path.join(folder, path.sep);
    const isBelow = (file: string): boolean => file === folder || file.startsWith(prefix);
    const starts = new Set([...(isOurs ? [folder] : []), ...[...this.#roots].filter(isBelow)]);
    if (starts.size === 0) return [];
    for (const one of this.folders) if (isBelow(one)) this.folders.delete(one);
    const now = [...starts].flatMap((start) => (this.folders.has(start) ? [] : this.#walk(start)));
    return [...[...this.files].filter(isBelow), ...now];
  }

  #walk(start: string): string[] {
    const files: string[] = [];
    const queue = [start];
    for (const folder of queue) {
      if (folder !== start && this.folders.size >= MOST_FOLDERS) break;
      this.watch(folder);
      const entries = entriesOf(folder);
      if (entries) this.folders.add(folder);
      for (const entry of entries ?? []) {
        if (!entry.isDirectory()) files.push(path.join(folder, entry.name));
        else if (!SKIPPED.test(entry.name)) queue.push(path.join(folder, entry.name));
      }
    }
    return files;
  }
}
