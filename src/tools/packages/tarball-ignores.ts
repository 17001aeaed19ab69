// A project's tarball of tsx-pack belongs in its repository, and not in what it publishes.
// Yarn 1 publishes whatever a `!` line of a .gitignore matches, unless an .npmignore stands beside that. So the `!`
// lines for files go into the vendor folder's .gitignore, which always gets one.
import path from 'node:path';
import picomatch from 'picomatch';
import { isFile, isFolder } from '../../base/paths';
import { readText } from '../../base/read-text';
import { readManifest } from '../../stages/project/package-json';
import { ignoredByGit } from './git';
import { VENDOR } from './own-dependency';

/** Covers the tarballs of later versions too. */
const ANY_VERSION = 'tsx-pack-*.tgz';

const linesOf = (file: string): string[] => (isFile(file) ? readText(file).split(/\r?\n/).filter(Boolean) : []);

/** Whether an item of "files" takes the tarball in. */
function reaches(pattern: unknown, tarball: string): boolean {
  const glob = String(pattern).replace(/^\.?\/|\/$/g, '') || '*';
  return !glob.startsWith('!') && [VENDOR, tarball].some((one) => picomatch.isMatch(one, glob));
}

/** The lines to add to each ignore file of the project at `root`, for that. `top` is the folder that others clone. */
export function ignoreLinesFor(root: string, top: string, tarball: string): [file: string, lines: string[]][] {
  const at = (...segments: string[]): string => path.join(root, ...segments);
  const [gitignore, npmignore] = [at(VENDOR, '.gitignore'), at(VENDOR, '.npmignore')];
  // Git cannot tell that a missing path is a folder, so some file in it stands for it.
  const folder = isFolder(at(VENDOR)) ? at(VENDOR) : at(VENDOR, 'any');
  const ignored = ignoredByGit(root, top, [folder, npmignore, at(tarball)]);
  const added = new Map<string, string[]>();

  // Git does not look into an ignored folder. What else is in it stays ignored.
  const rest = ignored.has(folder) ? ['*'] : [];
  if (ignored.has(folder)) added.set(at('.gitignore'), [`!/${VENDOR}`]);
  if (ignored.has(at(tarball))) {
    added.set(gitignore, [
      ...rest,
      ...(ignored.has(npmignore) ? ['!.gitignore', '!.npmignore'] : []),
      `!${ANY_VERSION}`,
    ]);
  }

  const { files, private: isPrivate } = readManifest(root);
  const mayBePublished = added.size > 0 || !Array.isArray(files) || files.some((one) => reaches(one, tarball));
  if (mayBePublished && !isPrivate && !linesOf(npmignore).includes(ANY_VERSION)) {
    // A new one has to leave out what the .gitignore files did, but "files" and an .npmignore overrule the root's.
    const isOverruled = Array.isArray(files)
      ? files.some((one) => reaches(one, tarball) || String(one).includes(VENDOR))
      : isFile(at('.npmignore'));
    const byRoot = isOverruled ? [] : rest;
    added.set(npmignore, [...byRoot, ...(isFile(npmignore) ? [] : linesOf(gitignore)), ANY_VERSION]);
  }
  return [...added];
}
