import { stringify } from 'yaml';
import { isModernYarn, type PackageManager } from './package-manager';
import type { Files, Manifest } from './types';

/** These ship prebuilt binaries, and work without their install scripts. Unless told so, npm warns and pnpm fails. */
const NEEDLESS_SCRIPTS = ['@parcel/watcher', 'esbuild', 'fsevents', 'unrs-resolver'];

export interface ManagerSettings {
  files: Files;
  manifest: Manifest;
}

/** What a package manager has to be told before it installs tsx-pack. */
export function managerSettings(manager: PackageManager): ManagerSettings {
  const denied = Object.fromEntries(NEEDLESS_SCRIPTS.map((name) => [name, false]));
  if (isModernYarn(manager)) {
    return {
      // The native compiler reads dependencies from real folders. The lock file marks the project's root.
      files: { '.yarnrc.yml': 'nodeLinker: node-modules\n', 'yarn.lock': '' },
      manifest: { packageManager: `yarn@${manager.version}` },
    };
  }
  if (manager.name === 'pnpm') {
    const workspace = stringify({ allowBuilds: denied }, { singleQuote: true });
    return { files: { 'pnpm-workspace.yaml': workspace }, manifest: {} };
  }
  return { files: {}, manifest: manager.name === 'npm' ? { allowScripts: denied } : {} };
}
