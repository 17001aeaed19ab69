import path from 'node:path';
import { ancestors, isFolder, isWithin, statOf } from '../../base/paths';
import type { LinkFinder } from '../inputs/links';
import { Notifier } from './notifier';

/** The folders that hold the project, such as the home folder, above its repository and all that it uses. */
function busyFolders(root: string, used: readonly string[]): Set<string> {
  const above = ancestors(root).slice(1);
  const holding = (file: string): number => above.findIndex((folder) => isWithin(folder, file));
  const outside = [...new Set(used.map((file) => path.dirname(file)))].filter((folder) => !isWithin(root, folder));
  const repository = above.findIndex((folder) => statOf(path.join(folder, '.git')));
  return new Set(above.slice(Math.max(repository, ...outside.map(holding)) + 1));
}

/** Keeps a watch on every folder that leads to some paths, and says when it is worth looking at them again. */
export class Watches {
  readonly #notifier: Notifier;
  /** The real paths at which any change matters, and the real folders in which a new entry does. */
  #steps = new Set<string>();
  #listed = new Set<string>();
  #folders: string[] = [];
  /** The paths that notifications have named since `takeHints`. */
  #hints = new Set<string>();
  #hasGaps = true;

  constructor(
    private readonly root: string,
    onChange: () => void,
  ) {
    const onPath = (file: string, cameOrWent: boolean): void => {
      this.#hints.add(file);
      if (!this.#steps.has(file) && !(cameOrWent && this.#listed.has(path.dirname(file)))) return;
      // A watch follows the folder that was there, not one that has taken its name.
      if (cameOrWent) this.#notifier.drop((folder) => folder === file || folder.startsWith(file + path.sep));
      this.#hasGaps ||= cameOrWent;
      onChange();
    };
    this.#notifier = new Notifier(root, onPath, onChange);
  }

  /** Watches all that `finder` has followed, and the entries of `folders`. `files` are the inputs that exist. */
  cover(finder: LinkFinder, folders: readonly string[], files: readonly string[]): void {
    this.#listed = new Set(folders.map((folder) => finder.follow(folder)));
    this.#steps = finder.steps;
    const busy = busyFolders(this.root, [...files, ...finder.links.keys()]);
    const wanted = new Set([...[...finder.steps].map((step) => path.dirname(step)), ...this.#listed]);
    // A parent comes first, so that it tells of a folder that appears meanwhile.
    this.#folders = [...wanted].filter((folder) => !busy.has(folder)).sort();
    this.#notifier.drop((folder) => !wanted.has(folder));
    this.#hasGaps = true;
    this.renew();
  }

  /** Watches a folder that has just appeared, until the next `cover`. */
  add(folder: string): void {
    this.#steps.add(folder);
    this.#listed.add(folder);
    this.#folders.push(folder);
    this.#notifier.add(folder);
  }

  /** Watches the folders that have come or been replaced. Call it before a look, so that no change falls between. */
  renew(): void {
    if (this.#hasGaps) for (const folder of this.#folders) if (isFolder(folder)) this.#notifier.add(folder);
    this.#hasGaps = false;
  }

  takeHints(): Set<string> {
    const hints = this.#hints;
    this.#hints = new Set();
    return hints;
  }

  close(): void {
    this.#notifier.close();
  }
}
