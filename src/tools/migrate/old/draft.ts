import { readFileSync, realpathSync, rmSync } from 'node:fs';
import { editJson, type JsonEdit } from '../../../base/edit-json';
import { UserError, messageOf } from '../../../base/errors';
import { isFile, relativeTo, statOf } from '../../../base/paths';
import { decodeText } from '../../../base/read-text';
import { replaceFiles } from '../../../stages/write/replace';
import { uninterrupted } from '../../../stages/write/signals';

/** `before` is undefined for a new file, and `after` for one that goes. */
export interface Change {
  file: string;
  name: string;
  before?: string;
  after?: string;
}

/** Text in the encoding of the bytes that it replaces. */
function encodeLike(old: Buffer | undefined, text: string): Buffer {
  const mark = old?.toString('hex', 0, 3) ?? '';
  if (mark.startsWith('fffe')) return Buffer.from(`\ufeff${text}`, 'utf16le');
  if (mark.startsWith('feff')) return Buffer.from(`\ufeff${text}`, 'utf16le').swap16();
  return Buffer.from(mark === 'efbbbf' ? `\ufeff${text}` : text);
}

/** Changes to the project's files, held in memory until all are known. */
export class Draft {
  readonly #files = new Map<string, Change & { bytes?: Buffer }>();

  constructor(readonly root: string) {}

  nameOf(file: string): string {
    return relativeTo(this.root, file);
  }

  #open(file: string): Change {
    const known = this.#files.get(file);
    if (known) return known;
    const bytes = isFile(file) ? readFileSync(file) : undefined;
    const before = bytes && decodeText(bytes);
    const opened = { file, name: this.nameOf(file), bytes, before, after: before };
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

  changes(): Change[] {
    return [...this.#files.values()].filter(({ before, after }) => before !== after);
  }

  /** Writes every file or none. Permissions stay, and so do links. Only then does a spent file go. */
  async save(): Promise<void> {
    const changes = this.changes();
    const replacements = changes.flatMap(({ file, after }) => {
      if (after === undefined) return [];
      const old = statOf(file);
      const content = encodeLike(this.#files.get(file)?.bytes, after);
      const [target, mode] = old ? [realpathSync(file), old.mode & 0o777] : [file, 0o666];
      return [{ target, content, mode, existed: Boolean(old), durable: true }];
    });
    await uninterrupted(() => {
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
