import { mkdtempSync, rmSync } from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import spawn from 'cross-spawn';
import type { Warning } from '../../base/errors';
import { ancestors, isFolder, statOf } from '../../base/paths';
import { gitIgnored } from '../../stages/write/git';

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

/** The top folder of the repository that `folder` is in, if any. */
export function repositoryRoot(folder: string): string | undefined {
  return ancestors(folder).find((one) => statOf(path.join(one, '.git')));
}

export function startRepository(root: string): Warning | undefined {
  if (git(root, 'init', '--quiet') !== undefined) return undefined;
  return { where: 'git init', problem: 'failed, so there is no repository.', remedy: 'Install git, and run it again.' };
}

/** Those of the project's files that git ignores, or will ignore once `top` is a repository. */
export function ignoredByGit(root: string, top: string, files: readonly string[]): Set<string> {
  if (repositoryRoot(root)) return gitIgnored(root, files);
  const standIn = mkdtempSync(path.join(os.tmpdir(), 'tsx-pack-'));
  try {
    git(standIn, 'init', '--quiet', '--bare', '--template=');
    return gitIgnored(root, files, [`--git-dir=${standIn}`, `--work-tree=${top}`]);
  } finally {
    rmSync(standIn, { recursive: true, force: true });
  }
}
