import { setImmediate } from 'node:timers/promises';
import type { Job } from '../plan/types';
import { hasUserPlugins } from '../project/options/specs/plugins';
import type { BuildContext, JobContext } from './job/context';
import { finalConfig } from './hook';
import type { JobResult } from './job-result';
import { Separation } from './job/separation';
import { needsRollup } from './linker';
import type { PreparedJob } from './prepared-job';
import { runRollupJob } from './rollup-job';
import { chooseLenders } from './shared-graph';

export { envSwitchFile } from './env-switch';
export type { BuiltEntry, JobResult } from './job-result';
export type { PreparedJob } from './prepared-job';

/** Makes each job's config and passes it through the hook, in the plan's order. */
export async function prepareJobs(build: BuildContext): Promise<PreparedJob[]> {
  const prepared: PreparedJob[] = [];
  const asksForRolldown = build.project.options.bundler === 'rolldown';
  for (const job of build.plan.jobs) {
    let signal = (): void => {};
    const idle = new Promise<void>((resolve) => (signal = resolve));
    const whyRollup = asksForRolldown ? needsRollup(build.project, job) : undefined;
    const linker = asksForRolldown && !whyRollup ? 'rolldown' : 'rollup';
    const context: JobContext = { ...build, job, linker, separation: new Separation(), idle: signal };
    prepared.push({ job, context, idle, whyRollup, config: await finalConfig(context) });
  }
  const forRollup = prepared.filter(({ context }) => context.linker === 'rollup');
  // The linkers load while the native compiler works.
  if (forRollup.length < prepared.length) await import('./rolldown-job');
  if (forRollup.length > 0) await import('./plain-job');
  if (!hasUserPlugins(build.project.options)) await chooseLenders(build, forRollup);
  return prepared;
}

async function runJob(prepared: PreparedJob): Promise<JobResult> {
  const { context, whyRollup } = prepared;
  if (context.linker === 'rolldown') {
    const result = await (await import('./rolldown-job')).runRolldownJob(prepared);
    if (typeof result !== 'string') return result;
    // Plugins remember what they have seen, so Rollup gets new ones.
    const again: JobContext = { ...context, linker: 'rollup' };
    return runJob({ ...prepared, context: again, config: await finalConfig(again), whyRollup: result });
  }
  return { ...(await runRollupJob(prepared)), whyRollup };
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
    const { job, idle } = prepared;
    // Linking never yields to events, such as the news of an edit, or the compiler's next answer.
    await setImmediate();
    if (signal?.aborted) break;
    const run = runJob(prepared).then(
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
