import path from 'node:path';
import { isFolder, lstatOf } from '../../base/paths';
import type { Difference } from '../inputs/differences';
import { holdsPackages } from '../inputs/states';
import { isCode } from './bystanders';
import type { LastBuild } from './last-build';

// What one difference means, in the light of the last build.

export const isNewPackage = ({ file, kind }: Difference): boolean =>
  kind === 'entered' && holdsPackages(path.dirname(file));

/** Nobody looks through a new link to a folder, so it has to count for whatever it holds. */
export const isNewFolderLink = ({ file, kind }: Difference): boolean =>
  kind === 'entered' && Boolean(lstatOf(file)?.isSymbolicLink()) && isFolder(file);

/** Whether it is to something that the last build read, tried or followed. */
export function isToInput({ file, kind }: Difference, { needs }: LastBuild): boolean {
  if (kind === 'came' || kind === 'went') return needs.files.has(file) || needs.probes.has(file);
  return kind === 'relinked' || ((kind === 'edited' || kind === 'rewritten') && needs.files.has(file));
}

/** Whether an import may now mean another file, so that the compiler has to start afresh. */
export function restructures(one: Difference): boolean {
  const { file, kind } = one;
  if (kind === 'edited' || kind === 'rewritten') return path.basename(file) === 'package.json';
  if (kind !== 'entered' && kind !== 'left') return true;
  return isCode(file) || file.endsWith('.json') || isNewPackage(one) || isNewFolderLink(one);
}

/** Whether the config has to load again. */
export function reconfigures(one: Difference, { config, watchFiles }: LastBuild): boolean {
  return one.kind === 'relinked' || isNewPackage(one) || config.has(one.file) || watchFiles.matches(one.file);
}
