import { mkdirSync, renameSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { UserError, messageOf } from '../../base/errors';
import { ownPath, ownVersion } from '../../base/installation';
import { isFile } from '../../base/paths';
import { isFromRegistry } from './origin';
import { ownTarball } from './own-tarball';

/** The project's folder for the tarball of tsx-pack. */
export const VENDOR = 'vendor';

/** How a project depends on the running copy of tsx-pack. */
export interface OwnDependency {
  /** What to write in `devDependencies`. */
  spec: string;
  /** Where the project keeps its tarball of tsx-pack, relative to it. A copy from a registry needs none. */
  tarball?: string;
}

/** Any path or URL may be out of reach for the next person, so the project gets a tarball of its own. */
export function ownDependency(): OwnDependency {
  if (isFromRegistry(ownPath())) return { spec: `^${ownVersion()}` };
  const tarball = `${VENDOR}/tsx-pack-${ownVersion()}.tgz`;
  return { spec: `file:${tarball}`, tarball };
}

/** Writes the tarball into the project. One that is there stays, as a lock file may hold its checksum. */
export function writeTarball(root: string, tarball: string): void {
  const file = path.join(root, tarball);
  if (isFile(file)) return;
  const content = ownTarball();
  try {
    mkdirSync(path.dirname(file), { recursive: true });
    // Half a tarball would stay for good.
    writeFileSync(`${file}.part`, content);
    renameSync(`${file}.part`, file);
  } catch (error) {
    throw new UserError(tarball, `cannot be written: ${messageOf(error)}`, 'Mend that, and run the command again.');
  }
}
