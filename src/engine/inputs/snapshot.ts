import path from 'node:path';
import { changedSince } from '../../base/file-times';
import { isFile, lstatOf } from '../../base/paths';
import type { Dependencies } from '.';
import { LinkFinder } from './links';
import { entriesIn, fileState, folderState, holdsPackages, linkTarget, withEntries, type State } from './states';

/** The parts of the disk that a build depends on, as they were. The cache stores one, and the watcher holds one. */
export interface Snapshot {
  /** Undefined stands for a missing file. */
  files: Map<string, State | undefined>;
  folders: Map<string, State>;
  probes: Map<string, boolean>;
  /** Each link on the way to any of the above, with its target. */
  links: Map<string, string | undefined>;
  /** What the build itself puts into those folders. */
  ours: ReadonlySet<string>;
  /** The paths that changed while the build ran, so that it may have seen them either way. */
  unsure: Set<string>;
}

/** The moment at which a build began. */
export interface Start {
  time: number;
  /** What was known of the disk just then. For any other path, its change time has to tell. */
  snapshot?: Snapshot;
}

/** Stands for content that nobody knows any more. It differs from every real state. */
const UNKNOWN: State = { version: 'unknown', content: 'unknown', changedAt: 0, readAt: 0 };

const isSame = (a?: State, b?: State): boolean => a?.version === b?.version && a?.content === b?.content;

function changedDuring(file: string, { time }: Start): boolean {
  const stats = lstatOf(file);
  return stats !== undefined && changedSince(stats, time);
}

function noteFile(into: Snapshot, file: string, wasFound: boolean | undefined, start: Start): void {
  const now = fileState(file);
  let seen = now;
  if (start.snapshot?.files.has(file)) seen = start.snapshot.files.get(file);
  else if (now && changedSince({ ctimeMs: now.changedAt }, start.time)) seen = UNKNOWN;
  if (wasFound !== undefined && wasFound !== Boolean(seen)) seen = wasFound ? UNKNOWN : undefined;
  into.files.set(file, isSame(seen, now) ? now : seen);
  if (!isSame(seen, now)) into.unsure.add(file);
}

function noteFolder(into: Snapshot, folder: string, on: Dependencies, start: Start): void {
  const atStart = start.snapshot?.folders.get(folder);
  const now = folderState(folder, atStart);
  into.folders.set(folder, atStart ?? now);
  if (atStart ? isSame(atStart, now) : !changedSince({ ctimeMs: now.changedAt }, start.time)) return;
  // The build's own files explain a change in its folders, and so do other tools' caches among the packages.
  if (!into.ours.has(folder) && !holdsPackages(folder)) into.unsure.add(folder);
  if (atStart) return;
  // What may have come too late is left out, and so is new at the next look.
  const isLate = (file: string): boolean => !on.files.has(file) && !on.folders.has(file) && changedDuring(file, start);
  const early = [...entriesIn(now)].filter(([name]) => !isLate(path.join(folder, name)));
  into.folders.set(folder, withEntries({ ...now, version: UNKNOWN.version }, new Map(early)));
}

function noteLinks(into: Snapshot, finder: LinkFinder, start: Start): void {
  for (const file of [...into.files.keys(), ...into.probes.keys(), ...into.folders.keys()]) finder.follow(file);
  // The compilers name a package's files by their real paths, and not the links that led there.
  for (const [folder, state] of into.folders) {
    if (!holdsPackages(folder)) continue;
    for (const [name, kind] of entriesIn(state)) if (kind.startsWith('>')) finder.follow(path.join(folder, name));
  }
  for (const [link, target] of finder.links) {
    const atStart = start.snapshot?.links;
    const seen = atStart?.has(link) ? atStart.get(link) : changedDuring(link, start) ? undefined : target;
    into.links.set(link, seen);
    if (seen !== target) into.unsure.add(link);
  }
}

/** The disk as a build saw it. Whatever has changed since the build began is noted so that it differs at the next look. */
export function takeSnapshot(
  on: Dependencies,
  start: Start,
  { ours = new Set(), finder = new LinkFinder() }: { ours?: ReadonlySet<string>; finder?: LinkFinder } = {},
): Snapshot {
  const probes = new Map([...on.probes].filter(([file]) => !on.files.has(file)));
  const snapshot: Snapshot = { ...emptySnapshot(), probes, ours };
  for (const file of on.files) noteFile(snapshot, file, on.probes.get(file), start);
  for (const folder of on.folders) noteFolder(snapshot, folder, on, start);
  noteLinks(snapshot, finder, start);
  return snapshot;
}

export function emptySnapshot(): Snapshot {
  const [files, folders, probes, links] = [new Map(), new Map(), new Map(), new Map()];
  return { files, folders, probes, links, ours: new Set(), unsure: new Set() };
}

/** The same paths as they are now. */
export function retake({ files, folders, probes, links, ours }: Snapshot): Snapshot {
  const anew = <T>(map: Map<string, T>, read: (file: string, known: T) => T): Map<string, T> =>
    new Map([...map].map(([file, known]) => [file, read(file, known)]));
  return {
    files: anew(files, fileState),
    folders: anew(folders, folderState),
    probes: anew(probes, isFile),
    links: anew(links, linkTarget),
    ours,
    unsure: new Set(),
  };
}
