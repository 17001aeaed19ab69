import path from 'node:path';
import { isWithin } from '../../base/paths';

/** The deepest folder that holds all the files. */
export function commonFolder(files: readonly string[]): string {
  let folder = path.dirname(files[0] ?? '');
  for (const file of files) {
    while (!isWithin(folder, file) && path.dirname(folder) !== folder) folder = path.dirname(folder);
  }
  return folder;
}
