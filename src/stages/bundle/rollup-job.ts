import { hasUserPlugins } from '../project/options/specs/plugins';
import { finalConfig } from './hook';
import type { JobResult } from './job-result';
import type { JobContext } from './job/context';
import type { PreparedJob } from './prepared-job';

async function runOnce(prepared: PreparedJob): Promise<JobResult> {
  const { context, config } = prepared;
  return hasUserPlugins(context.project.options)
    ? (await import('./hooked-job')).runHookedJob(context, config)
    : (await import('./plain-job')).runPlainJob(prepared);
}

/** Runs a job with Rollup, and again for as long as a step asks for more modules to be separate. */
export async function runRollupJob(prepared: PreparedJob): Promise<JobResult> {
  const { context, lender = prepared } = prepared;
  // A borrower may link the lender's graph before that job's turn.
  for (const one of [prepared, lender]) one.context.separation.offer(one.job, one.config.output);
  const result = await runOnce(prepared).catch((error: unknown) => {
    if (!context.separation.next()) throw error;
  });
  const separation = context.separation.next();
  if (!separation) return result as JobResult;
  await result?.finish?.(false);
  // Plugins remember what they have seen, so the next link gets new ones.
  const again: JobContext = { ...context, separation };
  return runRollupJob({ ...prepared, context: again, config: await finalConfig(again), lender: undefined });
}
