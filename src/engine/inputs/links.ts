import path from 'node:path';
import { lstatOf } from '../../base/paths';
import { linkTarget } from './states';

/** Follows paths one step at a time, and so finds every link on the way, also one that another link leads to. */
export class LinkFinder {
  /** Each link's real path, and its target as written. */
  readonly links = new Map<string, string>();
  /** Every step taken, under its real folder. A change at any of these may change what a path means. */
  readonly steps = new Set<string>();
  readonly #ends = new Map<string, string>();

  /** Where the path leads. It need not exist. */
  follow(file: string): string {
    const known = this.#ends.get(file);
    if (known !== undefined) return known;
    // Links may run in a circle.
    this.#ends.set(file, file);
    if (path.dirname(file) === file) return file;
    const folder = this.follow(path.dirname(file));
    const step = path.join(folder, path.basename(file));
    this.steps.add(step);
    const target = lstatOf(step)?.isSymbolicLink() ? linkTarget(step) : undefined;
    if (target !== undefined) this.links.set(step, target);
    const end = target === undefined ? step : this.follow(path.resolve(folder, target));
    this.#ends.set(file, end);
    return end;
  }
}
