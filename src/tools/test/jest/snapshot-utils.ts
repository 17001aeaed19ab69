// The resolver gives Jest this file in place of @jest/snapshot-utils. It runs inside each test file's sandbox.
import { hasOldHeader } from './old-header';

interface SnapshotUtils {
  getSnapshotData(file: string, update: 'all' | 'new' | 'none'): { data: unknown; dirty: boolean };
}

// eslint-disable-next-line @typescript-eslint/no-require-imports -- Jest supplies it; it is not a package of ours
const utils = require('@jest/snapshot-utils') as SnapshotUtils;

/** In CI, Jest 30 refuses a snapshot file for the link in its first line, though the format is the same. */
export = {
  ...utils,
  getSnapshotData: (file, update) =>
    update !== 'all' && hasOldHeader(file)
      ? { ...utils.getSnapshotData(file, 'new'), dirty: false }
      : utils.getSnapshotData(file, update),
} as SnapshotUtils;
