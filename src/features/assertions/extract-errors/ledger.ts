import path from 'node:path';
import { UserError } from '../../../base/errors';
import type { OutputFile } from '../../../base/outputs';
import { UserFile } from '../../../base/user-file';
import { CODES_FILE, formatCodes, readCodes, type Codes } from '../decoder/codes';

/** The stored codes, and those that this build adds. Nothing is ever removed or renumbered. */
export class Ledger {
  readonly codes: Codes;
  readonly numbers = new Map<string, number>();
  readonly #stored: string | undefined;
  #next = 0;

  constructor(private readonly root: string) {
    const stored = readCodes(root);
    this.#stored = stored && formatCodes(stored);
    this.codes = stored ?? new Map();
    for (const [number, message] of this.codes) {
      if (!this.numbers.has(message)) this.numbers.set(message, number);
      this.#next = number + 1;
    }
  }

  add(messages: readonly string[]): void {
    for (const message of messages) {
      if (this.numbers.has(message)) continue;
      this.numbers.set(message, this.#next);
      this.codes.set(this.#next++, message);
    }
  }

  /** The new codes.json. Undefined if it has gained nothing, so that it stays as its owner formatted it. */
  update(): OutputFile | undefined {
    const file = new UserFile(this.root, path.join(this.root, CODES_FILE));
    const [text, current] = [formatCodes(this.codes), readCodes(this.root)];
    const onDisk = current && formatCodes(current);
    if (onDisk === text) return undefined;
    if (onDisk === this.#stored) return file.rewritten(text);
    throw new UserError(CODES_FILE, 'was changed while the build ran.', 'Build again.');
  }
}
