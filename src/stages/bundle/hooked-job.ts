import type { RollupBuild } from 'rollup';
import { HeldWrites } from './held-writes';
import type { FinalConfig } from './hook';
import { collect, type JobResult } from './job-result';
import type { JobContext } from './job/context';
import { link } from './link';
import { toUserError } from './rollup-logs';

/** Runs a job that has the user's plugins. They get every hook that plain Rollup would call, the last ones in `finish`. */
export async function runHookedJob(
  context: JobContext,
  { output: outputs, ...input }: FinalConfig,
): Promise<JobResult> {
  const writes = new HeldWrites();
  let bundle: RollupBuild | undefined;

  async function complete(): Promise<void> {
    try {
      await writes.resume();
      await bundle?.close();
    } catch (error) {
      throw toUserError(context, error);
    }
  }

  async function giveUp(): Promise<void> {
    await writes.abandon();
    // The error that ended the build is the one to report.
    await bundle?.close().catch(() => {});
  }

  const result: JobResult = { files: [], entries: [], finish: (written) => (written ? complete() : giveUp()) };
  try {
    bundle = await link(context, { ...input, fs: writes.fs });
    for (const output of outputs) {
      const { dir, files } = await writes.start(bundle, output);
      collect(context, dir, files, result);
    }
    return result;
  } catch (error) {
    await giveUp();
    throw toUserError(context, error);
  }
}
