import { isBeforeEs2015 } from '../plan/levels';
import type { Job } from '../plan/types';
import type { Project } from '../project';

/** Why Rolldown cannot link a job, as far as its settings tell. The words follow "because". */
export function needsRollup({ options }: Project, job: Job): string | undefined {
  if (options.rollup) return 'the config has a "rollup" hook';
  if (job.format === 'amd' || job.format === 'system') return `Rolldown has no ${job.format} format`;
  if (job.format === 'umd' && options.amdId !== undefined) return 'Rolldown has no "amdId"';
  if (isBeforeEs2015(job.level)) return 'Rolldown writes no ES5';
  if (job.interop === 'loose' && job.format !== 'esm') return 'Rolldown has no "loose" interop';
  return job.keepsJsx ? 'it keeps its JSX' : undefined;
}
