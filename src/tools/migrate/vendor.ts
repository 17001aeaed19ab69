// The project's tarball of tsx-pack belongs in its repository, and not in what it publishes.
import path from 'node:path';
import picomatch from 'picomatch';
import { isFolder } from '../../base/paths';
import { readManifest } from '../../stages/project/package-json';
import { ignoredByGit } from '../packages/git';
import { VENDOR } from '../packages/own-dependency';
import { appendLines } from './manager';
import type { Draft } from './old/draft';

/** Covers the tarballs of later versions too. */
const ANY_VERSION = 'tsx-pack-*.tgz';

function addLines(draft: Draft, file: string, lines: string[]): void {
  const known = draft.read(file).split(/\r?\n/);
  if (!lines.every((line) => known.includes(line))) appendLines(draft, file, `${lines.join('\n')}\n`);
}

function keepInGit(draft: Draft, top: string, tarball: string): void {
  const [vendor, file] = [path.join(draft.root, VENDOR), path.join(draft.root, tarball)];
  // Git cannot tell that a missing path is a folder, so some file in it stands for it.
  const folder = isFolder(vendor) ? vendor : path.join(vendor, 'any');
  const ignored = ignoredByGit(draft.root, top, [folder, file]);
  if (!ignored.has(file)) return;
  // Git does not look into an ignored folder. The rest of it stays ignored.
  if (ignored.has(folder)) {
    addLines(draft, path.join(draft.root, '.gitignore'), [`!/${VENDOR}/`, `/${VENDOR}/*`, `!/${VENDOR}/${ANY_VERSION}`]);
  } else addLines(draft, path.join(vendor, '.gitignore'), [`!${ANY_VERSION}`]);
}

function keepUnpublished(draft: Draft, tarball: string): void {
  const { files, private: isPrivate } = readManifest(draft.root);
  const reaches = (pattern: unknown): boolean => {
    const glob = String(pattern).replace(/^\.?\/|\/$/g, '') || '*';
    return !glob.startsWith('!') && [VENDOR, tarball].some((one) => picomatch.isMatch(one, glob));
  };
  if (isPrivate || (Array.isArray(files) && !files.some(reaches))) return;
  // In a subfolder it wins over "files", and leaves the root's .gitignore in force.
  const file = path.join(draft.root, VENDOR, '.npmignore');
  // It does take the place of the .gitignore beside it.
  const beside = draft.read(path.join(draft.root, VENDOR, '.gitignore')).replace(`!${ANY_VERSION}`, '');
  if (!draft.read(file) && beside.trim()) draft.write(file, beside);
  addLines(draft, file, [ANY_VERSION]);
}

/** Adds to the ignore files what they need for that. `top` is the folder that others clone. */
export function makeRoomForTarball(draft: Draft, top: string, tarball: string): void {
  keepInGit(draft, top, tarball);
  keepUnpublished(draft, tarball);
}
