import { readFileSync, readlinkSync, type Stats } from 'node:fs';
import path from 'node:path';
import { digest } from '../../base/digest';
import { changedSince } from '../../base/file-times';
import { entriesOf, statOf } from '../../base/paths';

/** A file or a folder at one moment. */
export interface State {
  /** Differs after any write. While it holds, the content need not be read again. */
  version: string;
  /** A file's digest, or a folder's entries. */
  content: string;
  /** A copy of the file keeps this. */
  isExecutable?: boolean;
  changedAt: number;
  readAt: number;
}

/** An entry's name, with what it is: `file`, `folder`, or `>` and the target of a link. */
export type Entries = Map<string, string>;

/** The last state read of each file, so that this process reads no file twice without cause. */
const lastRead = new Map<string, State>();

function stateOf(stats: Stats, known: State | undefined, read: () => string): State {
  const version = `${stats.ino} ${stats.size} ${stats.mtimeMs} ${stats.ctimeMs}`;
  // Two writes in one tick of the clock can give one version.
  if (known?.version === version && !changedSince(stats, known.readAt)) return known;
  const isExecutable = (stats.mode & 0o100) !== 0;
  return { version, isExecutable, changedAt: stats.ctimeMs, readAt: Date.now(), content: read() };
}

/** Undefined for what is not a file. */
export function fileState(file: string, known?: State): State | undefined {
  const stats = statOf(file);
  if (!stats?.isFile()) return undefined;
  const state = stateOf(stats, lastRead.get(file) ?? known, () => {
    try {
      return digest(readFileSync(file));
    } catch {
      return 'unreadable';
    }
  });
  lastRead.set(file, state);
  return state;
}

/** Whether the folder's entries are packages: `node_modules`, or a scope in it. */
export function holdsPackages(folder: string): boolean {
  return /[\\/]node_modules([\\/]@[^\\/]+)?$/.test(folder);
}

export function linkTarget(file: string): string | undefined {
  try {
    return readlinkSync(file);
  } catch {
    return undefined;
  }
}

function readEntries(folder: string): Entries {
  // Tools keep their caches and locks among the packages, under names that start with a dot.
  const matters = (name: string): boolean => name !== 'node_modules' && !(name[0] === '.' && holdsPackages(folder));
  const entries: Entries = new Map();
  for (const entry of entriesOf(folder).filter(({ name }) => matters(name))) {
    const kind = entry.isDirectory() ? 'folder' : 'file';
    entries.set(entry.name, entry.isSymbolicLink() ? `>${linkTarget(path.join(folder, entry.name))}` : kind);
  }
  return entries;
}

export const NO_FOLDER: State = { version: '', content: '[]', changedAt: 0, readAt: 0 };

export const withEntries = (state: State, entries: Entries): State => ({
  ...state,
  content: JSON.stringify([...entries]),
});

export const entriesIn = ({ content }: State): Entries => new Map(JSON.parse(content) as [string, string][]);

/** A missing folder counts as empty. */
export function folderState(folder: string, known?: State): State {
  const stats = statOf(folder);
  return stats?.isDirectory() ? stateOf(stats, known, () => JSON.stringify([...readEntries(folder)])) : NO_FOLDER;
}
