import path from 'node:path';
import { entriesOf } from '../../base/paths';

/** Past this, the folders deepest down are left out. */
const MOST_FOLDERS = 5000;

/** Whether a folder's name shows that people keep no files of their own in it. */
export const isMachineMade = (name: string): boolean => /^(\..*|node_modules|bower_components|dist)$/.test(name);

/** A folder, and the folders and files below it. It follows no link. */
export function walk(start: string, skips = isMachineMade): { folders: string[]; files: string[] } {
  const [folders, files]: [string[], string[]] = [[start], []];
  for (const folder of folders) {
    for (const entry of entriesOf(folder)) {
      if (!entry.isDirectory()) files.push(path.join(folder, entry.name));
      else if (!skips(entry.name) && folders.length < MOST_FOLDERS) folders.push(path.join(folder, entry.name));
    }
  }
  return { folders, files };
}
