import { stripVTControlCharacters } from 'node:util';
import type { OutputBundle, OutputOptions } from 'rollup';
import { messageOf } from '../../base/errors';
import { collect, type JobResult } from './job-result';
import { Declined } from './job/declined';
import type { PreparedJob } from './prepared-job';
import { linkWithRolldown } from './rolldown';
import { onRollupLog, toUserError } from './rollup-logs';
import { Scan } from './scan';
import { hooksNamed } from './scan/hooks';

/** What follows "because" in the report. Rolldown puts what a hook has thrown in a list. */
function reasonOf(thrown: unknown): string {
  const [first = thrown] = (thrown as { errors?: unknown[] } | undefined)?.errors ?? [];
  const [line] = stripVTControlCharacters(messageOf(first)).split('\n');
  return first instanceof Declined ? first.message : `Rolldown failed: ${line}`;
}

/** The output's options after the plugins' hooks. Of what those may set, only the chunks are passed on to Rolldown. */
function finalOutput(scan: Scan, planned: OutputOptions): OutputOptions {
  let output = { ...planned };
  for (const { plugin, run } of hooksNamed(scan.plugins, 'outputOptions'))
    output = (run.call(scan.contextOf(plugin), output) as OutputOptions | null) ?? output;
  const keys = Object.keys({ ...planned, ...output }) as (keyof OutputOptions)[];
  const changed = keys.find((key) => output[key] !== planned[key] && !/manualChunks$/i.test(key));
  if (changed) throw new Declined(`a plugin sets output.${changed}`);
  return output;
}

/**
 * Runs a job with Rolldown, or gives the reason why Rollup has to. That goes for every error too: a mistake is then
 * told in the same words under both, and a fault of Rolldown's stops no build.
 */
export async function runRolldownJob({ context, config }: PreparedJob): Promise<JobResult | string> {
  const { output: outputs, ...input } = config;
  const scan = new Scan(context, input, (log) => onRollupLog(context, 'warn', log));
  try {
    await scan.run();
    const output = finalOutput(scan, outputs[0] as OutputOptions);
    const linking = linkWithRolldown(scan, context, output);
    context.idle();
    const bundle = (await linking) as unknown as OutputBundle;

    const finish = async (written: boolean): Promise<void> => {
      if (written) await scan.call('writeBundle', { ...output, format: output.format?.replace('esm', 'es') }, bundle);
      await scan.call('closeBundle');
    };
    const result: JobResult = { files: [], entries: [] };
    // The error that ended a build is the one to report.
    result.finish = (written) =>
      finish(written).catch((error: unknown) => (written ? Promise.reject(toUserError(context, error)) : undefined));
    collect(context, output.dir ?? '', bundle, result);
    return result;
  } catch (error) {
    context.signal?.throwIfAborted();
    if (process.env.TSX_PACK_DEBUG) console.error(error);
    return reasonOf(error);
  }
}
