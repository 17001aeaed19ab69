import path from 'node:path';
import { retake, type Snapshot } from './snapshot';
import { entriesIn, type State } from './states';

export interface Difference {
  file: string;
  kind:
    | 'edited'
    /** Written again with the same content. */
    | 'rewritten'
    /** A file that was read or tried. */
    | 'came'
    | 'went'
    /** Any entry of a folder that was listed. */
    | 'entered'
    | 'left'
    | 'relinked';
}

function ofFile(before?: State, now?: State): Difference['kind'] | undefined {
  if (!before || !now) return before === now ? undefined : now ? 'came' : 'went';
  if (before.content !== now.content || before.isExecutable !== now.isExecutable) return 'edited';
  return before.version !== now.version ? 'rewritten' : undefined;
}

function* ofFolder(folder: string, before: State, now: State): Generator<Difference> {
  if (before.content === now.content) return;
  const [old, current] = [entriesIn(before), entriesIn(now)];
  for (const name of new Set([...old.keys(), ...current.keys()])) {
    if (old.get(name) === current.get(name)) continue;
    yield { file: path.join(folder, name), kind: current.has(name) ? 'entered' : 'left' };
  }
}

/** How a snapshot differs from a later one of the same paths. */
export function differences(before: Snapshot, now: Snapshot): Difference[] {
  const found: Difference[] = [];
  for (const [file, state] of before.files) {
    const kind = ofFile(state, now.files.get(file));
    if (kind) found.push({ file, kind });
  }
  for (const [file, existed] of before.probes) {
    if (now.probes.get(file) !== existed) found.push({ file, kind: existed ? 'went' : 'came' });
  }
  for (const [file, target] of before.links) {
    if (now.links.get(file) !== target) found.push({ file, kind: 'relinked' });
  }
  for (const [folder, state] of before.folders) {
    for (const one of ofFolder(folder, state, now.folders.get(folder) ?? state)) {
      if (!before.ours.has(one.file)) found.push(one);
    }
  }
  return found;
}

/** Whether work that depended on the snapshot would come out the same now. */
export function stillHolds(snapshot: Snapshot): boolean {
  return (
    snapshot.unsure.size === 0 && differences(snapshot, retake(snapshot)).every(({ kind }) => kind === 'rewritten')
  );
}
