import { readFileSync } from 'node:fs';
import { UserError, codeOf, messageOf } from './errors';
import type { OutputFile } from './outputs';
import { relativeTo } from './paths';
import { decodeText } from './read-text';

/** The bytes of a file, or null if there is none. */
function bytesOf(root: string, file: string): Buffer | null {
  try {
    return readFileSync(file);
  } catch (cause) {
    if (codeOf(cause) === 'ENOENT' || codeOf(cause) === 'ENOTDIR') return null;
    const problem = `cannot be read: ${messageOf(cause)}`;
    throw new UserError(relativeTo(root, file), problem, 'Check that it is a readable file.', { cause });
  }
}

/** `text` in the encoding of `sample`, with a byte-order mark if that has one. */
function encodeLike(sample: Buffer | null, text: string): Buffer {
  const mark = sample?.toString('hex', 0, 3) ?? '';
  if (mark.startsWith('fffe')) return Buffer.from(`\uFEFF${text}`, 'utf16le');
  if (mark.startsWith('feff')) return Buffer.from(`\uFEFF${text}`, 'utf16le').swap16();
  return Buffer.from(mark === 'efbbbf' ? `\uFEFF${text}` : text);
}

/** A text file that the user keeps and a command rewrites, such as package.json or mangle.json, as it was read. */
export class UserFile {
  /** Without a byte-order mark, and with the file's own line ends. Undefined if there is no such file yet. */
  readonly text: string | undefined;
  readonly #bytes: Buffer | null;

  constructor(
    readonly root: string,
    readonly path: string,
  ) {
    this.#bytes = bytesOf(root, path);
    this.text = this.#bytes ? decodeText(this.#bytes) : undefined;
  }

  /** Throws if some bytes did not survive decoding, so that `text` is not what the file says. */
  demandIntact(): void {
    if (!this.#bytes || encodeLike(this.#bytes, this.text ?? '').equals(this.#bytes)) return;
    throw new UserError(
      relativeTo(this.root, this.path),
      'is not UTF-8, and some of its characters would be lost.',
      'Save it as UTF-8, and run the command again. The file was left as it is.',
    );
  }

  /**
   * The file with new text, in its own encoding and line ends. Give it to the build as an output, or to `saveUserFile`.
   * Both keep the file's permissions, and write nothing if it has changed since it was read.
   */
  rewritten(text: string): OutputFile {
    this.demandIntact();
    const endsInCrlf = this.text?.includes('\r\n') && !/(?<!\r)\n/.test(this.text);
    const content = encodeLike(this.#bytes, endsInCrlf ? text.replace(/\r?\n/g, '\r\n') : text);
    return { path: this.path, content, kind: 'stored', replaces: this.#bytes };
  }
}
