import { realpathSync } from 'node:fs';
import { statOf } from '../../base/paths';
import { replaceFiles } from '../../stages/write/replace';
import { uninterrupted } from '../../stages/write/signals';

/** Writes a file of the user's whole or not at all. Its permissions stay, and so does a link that leads to it. */
export function saveFile(root: string, file: string, content: Uint8Array): Promise<void> {
  const old = statOf(file);
  const target = old ? realpathSync(file) : file;
  const mode = old ? old.mode & 0o777 : 0o666;
  return uninterrupted(() => replaceFiles(root, [{ target, content, mode, existed: Boolean(old), durable: true }]));
}
