import type { BuiltFile } from '../../base/outputs';
import { UserError } from '../../base/errors';
import type { Project } from '../../stages/project';
import { formatBytes } from '../../base/bytes';
import { colorsFor } from '../../base/colors';
import { readSnapshot, snapshotFile } from '../../tools/size/snapshot';
import type { Sizes, Snapshot } from '../../tools/size/measure/types';

/** The change in gzip size, for the end of a line. Nothing if there is none. */
export function formatChange(gzip: number, before: Sizes | undefined, raw = false): string | undefined {
  const colors = colorsFor(process.stdout);
  if (!before) return colors.yellow('new');
  const change = gzip - before.gzip;
  if (change === 0) return undefined;
  return change > 0 ? colors.yellow(`+${formatBytes(change, raw)}`) : colors.green(formatBytes(change, raw));
}

/** A chunk's name holds a hash of its content, so the chunk that had the same name but for that is its past. */
export function earlierFile({ files }: Snapshot, file: string): Sizes | undefined {
  const unhashed = (name: string): string => name.replace(/-[\w-]{8}(?=\.[^/]+$)/, '-');
  const alike = [...files].filter(([name]) => unhashed(name) === unhashed(file) && unhashed(file) !== file);
  return files.get(file) ?? (alike.length === 1 ? alike[0]?.[1] : undefined);
}

/** For a build's summary: each file's change against the snapshot. Without a snapshot, it costs one `stat`. */
export async function snapshotNote(project: Project): Promise<((file: BuiltFile) => string | undefined) | undefined> {
  try {
    const snapshot = readSnapshot(project.root, snapshotFile(project));
    return (
      snapshot &&
      (({ path, gzip }) =>
        gzip === undefined ? undefined : formatChange(gzip, earlierFile(snapshot, path), project.options.raw))
    );
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
    // The build is good, whatever has happened to the snapshot.
    console.error((await import('../../base/format-error')).formatWarning(error));
    return undefined;
  }
}
