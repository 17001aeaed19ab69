import { watch, type FSWatcher } from 'node:fs';
import path from 'node:path';
import { codeOf } from '../../base/errors';
import { isWithin } from '../../base/paths';

const FALLBACK_POLL_MS = 300;
/** Here one watch covers a whole tree; and on Windows, a watch on a subfolder would stop its parent being renamed. */
const HAS_RECURSION = process.platform === 'darwin' || process.platform === 'win32';

/** Watches folders, and says which path to look at again. It may say so without cause, but never fails to. */
export class Notifier {
  readonly #watchers = new Map<string, FSWatcher>();
  #poller?: NodeJS.Timeout;
  #closed = false;

  constructor(
    private readonly root: string,
    private readonly onPath: (file: string, cameOrWent: boolean) => void,
    private readonly onPoll: () => void,
  ) {
    const interval = process.env.TSX_PACK_POLL;
    if (interval && interval !== '0') this.#poll(Math.max(20, Number(interval) || FALLBACK_POLL_MS));
  }

  add(wanted: string): void {
    const folder = HAS_RECURSION && isWithin(this.root, wanted) ? this.root : wanted;
    if (this.#closed || this.#poller || this.#watchers.has(folder)) return;
    try {
      const watcher = watch(folder, { recursive: HAS_RECURSION && folder === this.root }, (event, name) => {
        if (name) this.onPath(path.join(folder, name), event === 'rename');
        // A folder's own removal comes under its name, like a change to a file in it.
        if (!name || name === path.basename(folder)) this.onPath(folder, true);
      });
      watcher.on('error', () => {
        this.drop((one) => one === folder);
        this.onPath(folder, true);
      });
      this.#watchers.set(folder, watcher);
    } catch (error) {
      // A folder's parent tells when it can be watched, but the project's own has no watched parent.
      const isOutOfReach = ['ENOENT', 'ENOTDIR', 'EACCES', 'EPERM'].includes(codeOf(error) ?? '');
      if (!isOutOfReach || folder === this.root) this.#poll(FALLBACK_POLL_MS);
    }
  }

  drop(isDropped: (folder: string) => boolean): void {
    for (const [folder, watcher] of this.#watchers) {
      if (!isDropped(folder)) continue;
      watcher.close();
      this.#watchers.delete(folder);
    }
  }

  close(): void {
    this.#closed = true;
    clearInterval(this.#poller);
    this.drop(() => true);
  }

  #poll(interval: number): void {
    this.drop(() => true);
    this.#poller = setInterval(this.onPoll, interval);
  }
}
