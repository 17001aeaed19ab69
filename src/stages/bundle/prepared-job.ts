import type { Job } from '../plan/types';
import type { FinalConfig } from './hook';
import type { JobContext } from './job/context';

/** A job with its config, ready to run. */
export interface PreparedJob {
  job: Job;
  context: JobContext;
  config: FinalConfig;
  /** Why Rollup links it, where Rolldown was asked for. */
  whyRollup?: string;
  /** The job whose module graph this one may be able to render. It is the job itself if others may render its graph. */
  lender?: PreparedJob;
  /** Resolves when the job has handed its work to another thread. */
  idle: Promise<void>;
}
