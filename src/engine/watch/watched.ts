import { lstatSync, realpathSync } from 'node:fs';
import path from 'node:path';
import type { Inputs } from '../inputs';
import { ancestors, isFolder, isWithin } from '../../base/paths';
import { INSTALL_RECORDS } from '../../stages/project/package-json';
import type { WatchFiles } from './watch-files';

/** Why a path is watched: for being a file or not, for its content, or as something that the config may depend on. */
export type Role = 'probe' | 'source' | 'config';

export function installRecords(root: string): string[] {
  return ancestors(root)
    .map((folder) => path.join(folder, 'node_modules'))
    .filter((folder, height) => height === 0 || isFolder(folder))
    .flatMap((folder) => INSTALL_RECORDS.map((name) => path.join(folder, name)));
}

export function rolesOf(inputs: Inputs | undefined, config: readonly string[], extra: WatchFiles): Map<string, Role> {
  const roles = new Map<string, Role>();
  const give = (files: Iterable<string>, role: Role): void => {
    for (const file of files) if (path.isAbsolute(file) && !file.includes('\0')) roles.set(path.normalize(file), role);
  };
  give(inputs?.probes.keys() ?? [], 'probe');
  give(inputs?.files ?? [], 'source');
  give([...config, ...extra.bases], 'config');
  return roles;
}

/** Where a link leads. A write there is not announced in the link's folder. */
export function linkTarget(file: string): string | undefined {
  try {
    return lstatSync(file, { throwIfNoEntry: false })?.isSymbolicLink() ? realpathSync(file) : undefined;
  } catch {
    return undefined;
  }
}

/**
 * The folders that announce a change to a file: its own, and those above, which see that one come and go. Those above
 * the project, such as the home folder, are busy, and are left out unless the file is there.
 */
export function foldersFor(root: string, file: string, exists: boolean): string[] {
  const folders: string[] = [];
  let folder = path.dirname(file);
  for (; !isWithin(folder, root) && folder !== path.dirname(folder); folder = path.dirname(folder))
    folders.push(folder);
  return folders.length === 0 && exists ? [folder] : folders;
}
