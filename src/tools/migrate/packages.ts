import path from 'node:path';
import { globSync } from 'tinyglobby';
import { isWorkspaceMember } from '../packages/workspace';
import { ancestors, isFile } from '../../base/paths';
import { declares, readManifest } from '../../stages/project/package-json';
import type { PackageJson } from '../../stages/project/types';
import type { Tool } from './old/types';

function isWorkspaceRoot(folder: string): boolean {
  return Boolean(readManifest(folder).workspaces) || isFile(path.join(folder, 'pnpm-workspace.yaml'));
}

/** The folder itself, and the members of the workspace that it is the root of. */
export function packageFolders(root: string): string[] {
  if (!isWorkspaceRoot(root)) return [root];
  const manifests = globSync('*/**/package.json', {
    cwd: root,
    ignore: ['**/node_modules/**'],
    followSymbolicLinks: false,
  });
  return [
    root,
    ...manifests
      .sort()
      .map((file) => path.dirname(path.resolve(root, file)))
      .filter(isWorkspaceMember),
  ];
}

/** The root of the workspace that a folder is a member of, if any. */
export function workspaceAbove(folder: string): string | undefined {
  return isWorkspaceMember(folder) ? ancestors(path.dirname(folder)).find(isWorkspaceRoot) : undefined;
}

/** Whether the package installs the tool. A peer is its consumers' to install. */
export function dependsOn(pkg: PackageJson, { packages }: Tool): boolean {
  return packages.some((name) => declares({ ...pkg, peerDependencies: undefined }, name));
}

/** Whether the tool is within the folder's reach. Other programs are called `dts` too. */
export function isAvailable(folder: string, tool: Tool): boolean {
  return tool.command !== 'dts' || ancestors(folder).some((one) => dependsOn(readManifest(one), tool));
}
