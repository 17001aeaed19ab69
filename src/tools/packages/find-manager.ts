import path from 'node:path';
import { ancestors, isFile } from '../../base/paths';
import { readManifest } from '../../stages/project/package-json';
import { managerFromUserAgent, type PackageManager } from './package-manager';

const LOCK_FILES: Record<string, PackageManager['name']> = {
  'pnpm-lock.yaml': 'pnpm',
  'pnpm-workspace.yaml': 'pnpm',
  'bun.lock': 'bun',
  'bun.lockb': 'bun',
  'yarn.lock': 'yarn',
  'package-lock.json': 'npm',
  'npm-shrinkwrap.json': 'npm',
};

function lockedBy(folder: string): PackageManager['name'][] {
  return Object.entries(LOCK_FILES).flatMap(([file, name]) => (isFile(path.join(folder, file)) ? name : []));
}

/** The nearest folder that says which package manager installs `root`: its own, or its workspace's. */
export function installRoot(root: string): string {
  return ancestors(root).find((folder) => lockedBy(folder).length > 0 || readManifest(folder).packageManager) ?? root;
}

/** The project's own package manager, by `packageManager` or its lock file; else the one that started us. */
export function findManager(top: string, userAgent?: string): PackageManager {
  const declared = managerFromUserAgent(String(readManifest(top).packageManager).replace('@', '/'));
  const running = managerFromUserAgent(userAgent);
  const locked = lockedBy(top);
  const [name] = locked;
  if (declared) return declared;
  return running && (!name || locked.includes(running.name)) ? running : { name: name ?? 'npm' };
}
