import type { BuildResult } from '../../base/outputs';

export type WatchEvent =
  /** `changed` is relative to the project, and empty for the first build. */
  | { type: 'start'; changed: string[] }
  /** Another build of the project has to finish first. */
  | { type: 'waiting' }
  /** The development and ES module files are in place, `duration` milliseconds after the start. */
  | { type: 'development'; duration: number }
  | { type: 'success'; result: BuildResult }
  | { type: 'failure'; error: Error }
  /** `onSuccess`, `onFirstSuccess` or `onFailure` threw, or its command failed. */
  | { type: 'hookFailure'; error: Error };

export interface Watcher {
  /** Resolves when the build under way, the compiler and the hooks' processes have ended. */
  close(): Promise<void>;
}
