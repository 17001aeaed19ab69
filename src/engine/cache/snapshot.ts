import { readFileSync, readdirSync, readlinkSync, type Stats } from 'node:fs';
import path from 'node:path';
import { isFile, isFolder, statOf } from '../../base/paths';
import { digest } from './store';

/** The parts of the disk that a result depends on. */
export interface Dependencies {
  files: ReadonlySet<string>;
  folders: ReadonlySet<string>;
  probes: ReadonlyMap<string, boolean>;
}

/** Those parts as they were. */
export interface Snapshot {
  /** A missing file has no `content`. While `stamp` holds, the content need not be read again. */
  files: [file: string, stamp?: string, content?: string][];
  folders: [folder: string, listing: string][];
  probes: [file: string, exists: boolean][];
  /** What the build itself puts into those folders. */
  ignored: string[];
}

/** No tool can set the change time, so an edit always shows in the stamp. */
function stampOf({ size, mtimeMs, ctimeMs, ino }: Stats): string {
  return `${size} ${mtimeMs} ${ctimeMs} ${ino}`;
}

/** Tools keep their caches and locks in there, under names that start with a dot. */
const holdsPackages = (folder: string): boolean => path.basename(folder) === 'node_modules';

function listingOf(folder: string, ignored: ReadonlySet<string>): string {
  if (!isFolder(folder)) return '';
  const matters = (name: string): boolean =>
    name !== 'node_modules' &&
    !(holdsPackages(folder) && name.startsWith('.')) &&
    !ignored.has(path.join(folder, name));
  return readdirSync(folder, { withFileTypes: true })
    .filter(({ name }) => matters(name))
    .map((entry) =>
      entry.isSymbolicLink() ? `${entry.name}>${readlinkSync(path.join(folder, entry.name))}` : entry.name,
    )
    .sort()
    .join('/');
}

/** File times lag behind the clock by a tick, which on some file systems is seconds. */
function changedSince({ ctimeMs }: Stats, time: number): boolean {
  return ctimeMs > time - (ctimeMs % 1000 === 0 ? 2000 : 20);
}

/** Digests of files, each taken once. One that has changed since is found out by its change time. */
export class Digests {
  readonly #known = new Map<string, string>();

  of(file: string): string | undefined {
    if (!this.#known.has(file) && isFile(file)) this.#known.set(file, digest(readFileSync(file)));
    return this.#known.get(file);
  }
}

/** Undefined if anything has changed since `startedAt`, for the build may then have seen it either way. */
export function takeSnapshot(
  on: Dependencies,
  ignored: ReadonlySet<string>,
  startedAt: number,
  digests: Digests,
): Snapshot | undefined {
  const snapshot: Snapshot = { files: [], folders: [], probes: [...on.probes], ignored: [...ignored] };
  try {
    for (const file of on.files) {
      const content = digests.of(file);
      const stats = content === undefined ? undefined : statOf(file);
      if (content !== undefined && (!stats || changedSince(stats, startedAt))) return undefined;
      snapshot.files.push(stats ? [file, stampOf(stats), content] : [file]);
    }
    for (const folder of on.folders) {
      snapshot.folders.push([folder, listingOf(folder, ignored)]);
      const stats = holdsPackages(folder) ? undefined : statOf(folder);
      if (stats && changedSince(stats, startedAt)) return undefined;
    }
  } catch {
    return undefined;
  }
  return snapshot;
}

export function stillHolds({ files, folders, probes, ignored }: Snapshot): boolean {
  const skipped = new Set(ignored);
  const isSame = ([file, stamp, content]: Snapshot['files'][number]): boolean => {
    const stats = statOf(file);
    if (!stats?.isFile()) return content === undefined;
    return stampOf(stats) === stamp || digest(readFileSync(file)) === content;
  };
  try {
    return (
      files.every(isSame) &&
      folders.every(([folder, listing]) => listingOf(folder, skipped) === listing) &&
      probes.every(([file, exists]) => isFile(file) === exists)
    );
  } catch {
    return false;
  }
}
