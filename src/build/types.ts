import type { Warning } from '../errors';
import type { CompilerName } from '../project/types';
import type { OutputFile } from '../write/types';

export interface BuiltFile {
  /** Relative to the project, with forward slashes. */
  path: string;
  kind: Exclude<OutputFile['kind'], 'stored'>;
  /** Bytes. Compressed sizes are measured for code and styles; brotli only on request. */
  size: number;
  gzip?: number;
  brotli?: number;
}

export interface BuildResult {
  /** The absolute path of the project. */
  root: string;
  files: BuiltFile[];
  warnings: Warning[];
  /** Undefined for plain JavaScript that needs no declarations. */
  compiler?: { name: CompilerName; version: string; reason?: string };
  /** Whether the outputs came from the cache. */
  cached: boolean;
  /** Milliseconds. */
  duration: number;
}

export type Stage = 'waiting' | 'compiling' | 'bundling' | 'writing';

export interface RunSettings {
  /** The files edited since this session's last run. Leave it out when files were added or removed, or when in doubt. */
  changed?: readonly string[];
  /** Write the development and ES module files as soon as they are ready, and call this; production follows. */
  onEarlyWrite?(): void;
  /** Called with the files of each write. */
  onWrite?(files: readonly OutputFile[]): void;
  /** Gives up the run, unless it is writing already. The session stays usable. */
  signal?: AbortSignal;
  onStage?(stage: Stage): void;
}
