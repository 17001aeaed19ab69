import { setImmediate } from 'node:timers/promises';
import type { Job } from '../plan/types';
import { hasUserPlugins } from '../project/options/specs/plugins';
import type { BuildContext, JobContext } from './job/context';
import { finalConfig } from './hook';
import type { JobResult } from './job-result';
import { runPlainJob } from './plain-job';
import type { PreparedJob } from './prepared-job';
import { chooseLenders } from './shared-graph';

export { envSwitchFile } from './env-switch';
export type { BuiltEntry, JobResult } from './job-result';
export type { PreparedJob } from './prepared-job';

/** Makes each job's config and passes it through the hook, in the plan's order. */
export async function prepareJobs(build: BuildContext): Promise<PreparedJob[]> {
  const prepared: PreparedJob[] = [];
  for (const job of build.plan.jobs) {
    let signal = (): void => {};
    const idle = new Promise<void>((resolve) => (signal = resolve));
    const context: JobContext = { ...build, job, idle: signal };
    prepared.push({ job, context, idle, config: await finalConfig(context) });
  }
  if (!hasUserPlugins(build.project.options)) await chooseLenders(build, prepared);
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
    const started = hasUserPlugins(context.project.options)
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
