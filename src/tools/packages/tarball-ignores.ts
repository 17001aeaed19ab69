// A project's tarball of tsx-pack belongs in its repository, and not in what it publishes.
import path from 'node:path';
import picomatch from 'picomatch';
import { isFile, isFolder } from '../../base/paths';
import { readText } from '../../base/read-text';
import { readManifest } from '../../stages/project/package-json';
import { ignoredByGit } from './git';
import { VENDOR } from './own-dependency';

/** Covers the tarballs of later versions too. */
const ANY_VERSION = 'tsx-pack-*.tgz';

type Addition = [file: string, lines: string[]];

const linesOf = (file: string): string[] => (isFile(file) ? readText(file).split(/\r?\n/).filter(Boolean) : []);

function keepInGit(root: string, top: string, tarball: string): Addition | undefined {
  const [vendor, file] = [path.join(root, VENDOR), path.join(root, tarball)];
  // Git cannot tell that a missing path is a folder, so some file in it stands for it.
  const folder = isFolder(vendor) ? vendor : path.join(vendor, 'any');
  const ignored = ignoredByGit(root, top, [folder, file]);
  if (!ignored.has(file)) return undefined;
  // Git does not look into an ignored folder. The rest of it stays ignored.
  return ignored.has(folder)
    ? [path.join(root, '.gitignore'), [`!/${VENDOR}/`, `/${VENDOR}/*`, `!/${VENDOR}/${ANY_VERSION}`]]
    : [path.join(vendor, '.gitignore'), [`!${ANY_VERSION}`]];
}

function keepUnpublished(root: string, tarball: string): Addition | undefined {
  const { files, private: isPrivate } = readManifest(root);
  const reaches = (pattern: unknown): boolean => {
    const glob = String(pattern).replace(/^\.?\/|\/$/g, '') || '*';
    return !glob.startsWith('!') && [VENDOR, tarball].some((one) => picomatch.isMatch(one, glob));
  };
  // In a subfolder it wins over "files", and leaves the root's .gitignore in force.
  const file = path.join(root, VENDOR, '.npmignore');
  if (isPrivate || (Array.isArray(files) && !files.some(reaches)) || linesOf(file).includes(ANY_VERSION))
    return undefined;
  // It does take the place of the .gitignore beside it.
  return [file, [...(isFile(file) ? [] : linesOf(path.join(root, VENDOR, '.gitignore'))), ANY_VERSION]];
}

/** The lines that the ignore files of the project at `root` lack for that. `top` is the folder that others clone. */
export function ignoreLinesFor(root: string, top: string, tarball: string): Addition[] {
  return [keepInGit(root, top, tarball), keepUnpublished(root, tarball)].filter((one) => one !== undefined);
}
