import { rmSync } from 'node:fs';
import { editJson, type JsonEdit } from '../../../base/edit-json';
import { UserError, messageOf } from '../../../base/errors';
import { relativeTo } from '../../../base/paths';
import { UserFile } from '../../../base/user-file';
import { replaceFiles } from '../../../stages/write/replace';
import { uninterrupted } from '../../../stages/write/signals';
import { storedReplacement } from '../../../stages/write/stored';

/** `before` is undefined for a new file, and `after` for one that goes. */
export interface Change {
  file: string;
  name: string;
  before?: string;
  after?: string;
}

/** Changes to the project's files, held in memory until all are known. */
export class Draft {
  readonly #files = new Map<string, Change & { read: UserFile }>();

  constructor(readonly root: string) {}

  nameOf(file: string): string {
    return relativeTo(this.root, file);
  }

  #open(file: string): Change {
    const known = this.#files.get(file);
    if (known) return known;
    const read = new UserFile(this.root, file);
    const opened = { file, name: this.nameOf(file), read, before: read.text, after: read.text };
    this.#files.set(file, opened);
    return opened;
  }

  /** Empty for a file that is not there. */
  read(file: string): string {
    return this.#open(file).after ?? '';
  }

  write(file: string, text: string): void {
    this.#open(file).after = text;
  }

  editJson(file: string, edits: readonly JsonEdit[]): void {
    this.write(file, editJson(this.read(file), edits));
  }

  remove(file: string): void {
    this.#open(file).after = undefined;
  }

  changes(): (Change & { read: UserFile })[] {
    return [...this.#files.values()].filter(({ before, after }) => before !== after);
  }

  /** Writes every file or none. Permissions stay, and so do links. Only then does a spent file go. */
  async save(): Promise<void> {
    const changes = this.changes();
    await uninterrupted(() => {
      const replacements = changes.flatMap(
        ({ read, after }) =>
          (after !== undefined && storedReplacement(this.root, read.rewritten(after), 'command')) || [],
      );
      try {
        replaceFiles(this.root, replacements);
      } catch (error) {
        if (!(error instanceof UserError)) throw error;
        const problem = `cannot be written: ${messageOf(error.cause)}`;
        throw new UserError(error.where, problem, 'Nothing was changed. Mend that, and migrate again.');
      }
      for (const { file, after } of changes) if (after === undefined) rmSync(file, { force: true });
    });
  }
}
