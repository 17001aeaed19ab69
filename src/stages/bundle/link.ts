import { rollup, type InputOptions, type RollupBuild } from 'rollup';
import type { JobContext } from './job/context';
import { onRollupLog } from './rollup-logs';

/** Builds a job's module graph, and records the files that it read, also when it fails. */
export async function link(context: JobContext, input: InputOptions): Promise<RollupBuild> {
  try {
    const onLog: InputOptions['onLog'] = input.onwarn ? undefined : (level, log) => onRollupLog(context, level, log);
    const bundle = await rollup({ onLog, cache: false, ...input });
    for (const file of bundle.watchFiles) context.addInput(file);
    return bundle;
  } catch (error) {
    for (const file of (error as { watchFiles?: string[] } | undefined)?.watchFiles ?? []) context.addInput(file);
    throw error;
  }
}
