import type { OutputFile } from '../../base/outputs';
import type { BuildCache } from '../cache';
import type { Start } from '../inputs/snapshot';

export type Stage = 'waiting' | 'compiling' | 'bundling' | 'writing';

export interface RunSettings {
  /** Where the run looks for earlier work, and leaves its own. */
  cache?: BuildCache;
  /** When the run began, and what a watcher knew of the disk then. */
  start?: Start;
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
