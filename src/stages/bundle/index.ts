import { setImmediate } from 'node:timers/promises';
import type { Job } from '../plan/types';
import type { BuildContext, JobContext } from './job/context';
import { finalConfig, type FinalConfig } from './hook';
import type { JobResult } from './job-result';
import { runPlainJob } from './plain-job';
import { graphOwner } from './job/shared-graph';

export { envSwitchFile } from './env-switch';
export type { BuiltEntry, JobResult } from './job-result';

export interface PreparedJob {
  job: Job;
  context: JobContext;
  config: FinalConfig;
  /** The job whose module graph it tries first. */
  owner?: PreparedJob;
  /** Resolves when the job has handed its work to another thread. */
  idle: Promise<void>;
}

async function mayReadEnv({ compilation }: BuildContext): Promise<boolean> {
  const texts = await compilation.emitted();
  return texts.length === 0 || texts.some((text) => /NODE_ENV|__DEV__|\b(invariant|warning)\(/.test(text));
}

/** Makes each job's config and passes it through the hook, in the plan's order. */
export async function prepareJobs(build: BuildContext): Promise<PreparedJob[]> {
  const prepared: PreparedJob[] = [];
  for (const job of build.plan.jobs) {
    let signal = (): void => {};
    const idle = new Promise<void>((resolve) => (signal = resolve));
    const context: JobContext = { ...build, job, idle: signal };
    prepared.push({ job, context, idle, config: await finalConfig(context) });
  }
  for (const one of prepared) {
    const owner = graphOwner(build, one.job);
    // Production could not use that graph, and by not waiting for it, it gets to the minifier sooner.
    if (owner && !(one.job.env === 'production' && (await build.once('env', () => mayReadEnv(build)))))
      one.owner = prepared.find(({ job }) => job === owner);
  }
  return prepared;
}

/**
 * Runs jobs one at a time, so that one module graph is in the making at once; but while one waits for the minifier,
 * the next goes on, and after the last, `meanwhile`. `results` gains each one that succeeds, also when another
 * fails, for the caller to finish.
 */
export async function runJobs(
  jobs: readonly PreparedJob[],
  results: Map<Job, JobResult>,
  { signal, meanwhile }: { signal?: AbortSignal; meanwhile?(): Promise<unknown> } = {},
): Promise<void> {
  const running: Promise<void>[] = [];
  const failures: unknown[] = [];
  for (const prepared of jobs) {
    const { job, context, config, idle } = prepared;
    // Linking never yields to events, and the news of an edit is one.
    if (signal) await setImmediate();
    if (signal?.aborted) break;
    const started = context.project.options.rollup
      ? import('./hooked-job').then(({ runHookedJob }) => runHookedJob(context, config))
      : runPlainJob(prepared);
    const run = started.then(
      (result) => void results.set(job, result),
      (error: unknown) => void failures.push(error),
    );
    running.push(run);
    await Promise.race([run, idle]);
    if (failures.length > 0) break;
  }
  if (failures.length === 0 && !signal?.aborted) await meanwhile?.().catch((error: unknown) => failures.push(error));
  await Promise.all(running);
  if (failures.length > 0) throw failures[0];
  signal?.throwIfAborted();
}
