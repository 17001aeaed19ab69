import { readFileSync } from 'node:fs';
import { UserError } from '../../base/errors';
import type { OutputFile } from '../../base/outputs';
import { relativeTo, statOf } from '../../base/paths';
import type { UserFile } from '../../base/user-file';
import { realPath } from './places';
import { replaceFiles, type Replacement } from './replace';
import { uninterrupted } from './signals';

/**
 * How one of the user's own files is replaced: through any link to it, and with its owner and permissions.
 * Undefined if it has the new content already. It throws if someone else has changed the file since it was read.
 */
export function storedReplacement(root: string, file: OutputFile, during: string): Replacement | undefined {
  const target = realPath(file.path);
  const content = Buffer.from(file.content);
  const old = statOf(target);
  const onDisk = old?.isFile() ? readFileSync(target) : null;
  if (onDisk?.equals(content)) return undefined;
  const { replaces = onDisk } = file;
  if (onDisk && replaces ? !onDisk.equals(replaces) : onDisk !== replaces) {
    const remedy = 'Run it again. Nothing was written.';
    throw new UserError(relativeTo(root, file.path), `was changed while the ${during} ran.`, remedy);
  }
  return { target, content, mode: 0o666, like: old, existed: old !== undefined, durable: true };
}

/** Writes a file of the user's, whole or not at all. See `UserFile.rewritten` for what is kept and refused. */
export function saveUserFile(file: UserFile, text: string): Promise<void> {
  return uninterrupted(() => {
    const replacement = storedReplacement(file.root, file.rewritten(text), 'command');
    if (replacement) replaceFiles(file.root, [replacement]);
  });
}
