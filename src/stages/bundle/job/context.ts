import type { Plugin } from 'rollup';
import type { Compilation } from '../../compile';
import type { Warning } from '../../../base/errors';
import type { InputRecord } from '../../../base/input-record';
import type { Job, Plan } from '../../plan/types';
import type { Project } from '../../project';
import type { OutputFile } from '../../../base/outputs';
import type { Separation } from './separation';

/** What the jobs of one build share. */
export interface BuildContext extends InputRecord<BuildContext> {
  readonly project: Project;
  readonly plan: Plan;
  readonly compilation: Compilation;
  readonly features: readonly Feature[];
  /** Aborts when a watcher gives the build up. */
  readonly signal?: AbortSignal;
  /** The same warning from several jobs is shown once. */
  warn(warning: Warning): void;
  /** Calls `make` once a build for each key: for state and work that jobs share. */
  once<T>(key: string, make: () => T): T;
  /** As `once`, but shared by all the profiles of one build. */
  onceForAll<T>(key: string, make: () => T): T;
  /** As `once`, but kept from build to build under `watch`, while `input` stays the same. `make` must be pure. */
  memo<T>(key: string, input: string, make: () => T): T;
  /** As `memo`, but kept on disk for later commands. `request` is all that the result depends on, as JSON. */
  cached<T>(request: object, make: () => Promise<T>): Promise<T>;
  /** Runs after all jobs. The files that it returns are written with the rest. */
  onFinish(finish: () => OutputFile[] | Promise<OutputFile[]>): void;
}

export interface JobContext extends BuildContext {
  readonly job: Job;
  readonly linker: 'rollup' | 'rolldown';
  readonly separation: Separation;
  /** Says that this job now waits for another thread, so that the next may start. */
  idle(): void;
}

/** Makes one step of a job's pipeline, or nothing where the job has no use for it. */
export type Step = (context: JobContext) => Plugin | Plugin[] | undefined;

/** The places that the pipeline keeps for features; see plugins/index.ts. */
export type Slot = 'load' | 'source' | 'module' | 'chunk';

/** What plugs into a build. The engine lists the features, and the stages know none by name. */
export interface Feature {
  plugins?: Partial<Record<Slot, Step>>;
  /** The files that it makes apart from any job. */
  outputs?(context: BuildContext): Promise<OutputFile[]>;
}
