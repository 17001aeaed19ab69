import { spawnSync } from 'node:child_process';
import path from 'node:path';
import { ancestors, isFile, isFolder, isWithin, lstatOf, relativeTo } from '../../base/paths';

/** The names that git prints. Undefined if it is missing, or fails. */
function git(cwd: string, args: string[], input?: string): string[] | undefined {
  const { status, stdout } = spawnSync('git', args, {
    cwd,
    input,
    encoding: 'utf8',
    maxBuffer: Infinity,
    windowsHide: true,
  });
  return status === 0 ? stdout.split('\0') : undefined;
}

/** Those of the project's files that git ignores and does not track. None without git or a repository. */
export function gitIgnored(root: string, files: readonly string[], gitFlags: readonly string[] = []): Set<string> {
  const inside = files.filter((file) => isWithin(root, file));
  if (inside.length === 0) return new Set();
  const nameOf = (file: string): string => `./${relativeTo(root, file)}`;
  const ignored = new Set(
    git(root, [...gitFlags, 'check-ignore', '--stdin', '-z'], ['./package.json', ...inside.map(nameOf)].join('\0')),
  );
  // Where the whole project is ignored, being ignored says nothing about a file.
  return new Set(ignored.has('./package.json') ? [] : inside.filter((file) => ignored.has(nameOf(file))));
}

/** Those of the project's files that git does not track. None if there is a repository that git cannot read. */
export function gitUntracked(root: string, files: readonly string[]): string[] {
  const hasRepository = process.env.GIT_DIR ?? ancestors(root).some((folder) => lstatOf(path.join(folder, '.git')));
  if (files.length === 0 || !hasRepository) return [...files];
  // Git and the disk may differ in a name's case and in how its accents are spelled.
  const keyOf = (name: string): string => name.normalize().toLowerCase();
  const names = git(root, ['ls-files', '-z']);
  const tracked = new Set(names?.map(keyOf));
  // A submodule is listed as its folder alone.
  const isTracked = (file: string): boolean => ancestors(file).some((one) => tracked.has(keyOf(relativeTo(root, one))));
  return names ? files.filter((file) => !isTracked(file)) : [];
}

/** Whether the folder is the top of a repository, a bare one too. */
export function isRepository(folder: string): boolean {
  const isBare = isFile(path.join(folder, 'HEAD')) && isFolder(path.join(folder, 'objects'));
  return isBare || ['.git', '.hg', '.svn', '.jj'].some((name) => lstatOf(path.join(folder, name)));
}
