import type { OutputFile } from '../../base/outputs';

export interface WriteRequest {
  root: string;
  files: readonly OutputFile[];
  /** The output folder. Unless it is plainly for outputs alone, cleaning takes only what earlier builds wrote. */
  outDir: string;
  /** Every file that the build read. None may be overwritten or removed. */
  sources: ReadonlySet<string>;
  /** Whether stale files go afterwards. */
  clean: boolean;
  /** When the build began, as `Date.now()`. A file changed since then is a plugin's, not stale. */
  startedAt: number;
  /** Runs once the files are in place and before stale ones go, so that what it writes again is never missing. */
  beforeClean?(): Promise<void>;
}
