import type { OutputFile } from '../../base/outputs';
import type { PackageJson } from '../project/types';

export interface WriteRequest {
  root: string;
  files: readonly OutputFile[];
  /** The output folder. Unless it is plainly for outputs alone, cleaning takes only what earlier builds wrote. */
  outDir: string;
  /** Every file that the build read. None may be overwritten or removed. */
  sources: ReadonlySet<string>;
  /** The user's modules that tools have run, such as a Babel plugin. One may be an output, but none is stale. */
  modules?: ReadonlySet<string>;
  /** The files that it names are never stale. */
  pkg?: PackageJson;
  /** The profiles that this build makes, and the config's others, whose outputs stay. No profile at all is `''`. */
  profiles?: { built: readonly string[]; others: readonly string[] };
  /** Under `--no-cache`: what goes into `dist` is not reason enough to begin a ledger. */
  avoidsLedger?: boolean;
  /** Whether stale files go afterwards. */
  clean: boolean;
  /** When the build began, as `Date.now()`. A file changed since then is a plugin's, not stale. */
  startedAt: number;
  /** Runs once the files are in place and before stale ones go, so that what it writes again is never missing. */
  beforeClean?(): Promise<void>;
}

export interface Written {
  /** The outputs as they were written, since some gain a mark. */
  files: OutputFile[];
  /** The stale files that went, relative to the project. */
  removed: string[];
}
