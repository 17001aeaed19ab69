import { stringify } from 'yaml';
import type { Origin } from './origin';
import { isModernYarn, type PackageManager } from './package-manager';
import type { Files, Manifest } from './types';

/** These ship prebuilt binaries, and work without their install scripts. Unless told so, npm warns and pnpm fails. */
const NEEDLESS_SCRIPTS = ['@parcel/watcher', 'esbuild', 'fsevents', 'unrs-resolver'];

export interface ManagerSettings {
  files: Files;
  manifest: Manifest;
}

/** What a package manager has to be told before it installs tsx-pack. A copy from git is compiled as it installs. */
export function managerSettings(manager: PackageManager, origin: Origin): ManagerSettings {
  const isGit = origin.kind === 'git';
  const denied = Object.fromEntries(NEEDLESS_SCRIPTS.map((name) => [name, false]));
  if (isModernYarn(manager)) {
    return {
      // The native compiler reads dependencies from real folders. The lock file marks the project's root.
      files: { '.yarnrc.yml': 'nodeLinker: node-modules\n', 'yarn.lock': '' },
      manifest: { packageManager: `yarn@${manager.version}` },
    };
  }
  switch (manager.name) {
    case 'pnpm': {
      const allowBuilds = { ...denied, ...(isGit && { [`tsx-pack@${origin.pnpmId ?? origin.spec}`]: true }) };
      return {
        files: { 'pnpm-workspace.yaml': stringify({ allowBuilds }, { singleQuote: true, lineWidth: 0 }) },
        manifest: {},
      };
    }
    case 'npm': {
      const setting = isGit ? 'allow-git' : origin.kind === 'url' && 'allow-remote';
      const allowScripts = { ...denied, ...(origin.kind !== 'registry' && { [origin.spec]: isGit }) };
      return { files: setting ? { '.npmrc': `${setting}=root\n` } : {}, manifest: { allowScripts } };
    }
    case 'bun':
      return { files: {}, manifest: isGit ? { trustedDependencies: ['tsx-pack'] } : {} };
    case 'yarn':
      return { files: {}, manifest: {} };
  }
}
