import spawn from 'cross-spawn';
import type { Warning } from '../../base/errors';
import { ancestors, isFolder } from '../../base/paths';

/** What git prints, or undefined if it fails or is not installed. `folder` need not exist yet. */
function git(folder: string, ...args: string[]): string | undefined {
  const { status, stdout } = spawn.sync('git', args, { cwd: ancestors(folder).find(isFolder), encoding: 'utf8' });
  return status === 0 ? stdout.trim() : undefined;
}

export function gitUserName(folder: string): string | undefined {
  return git(folder, 'config', '--get', 'user.name') || undefined;
}

export function isInRepository(folder: string): boolean {
  return git(folder, 'rev-parse', '--is-inside-work-tree') === 'true';
}

export function startRepository(root: string): Warning | undefined {
  if (git(root, 'init', '--quiet') !== undefined) return undefined;
  return { where: 'git init', problem: 'failed, so there is no repository.', remedy: 'Install git, and run it again.' };
}
