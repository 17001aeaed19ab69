import type { BuiltEntry, JobResult, PreparedJob } from '../bundle';
import type { Job } from '../plan/types';
import type { OutputFile } from '../write/types';
import type { RunSettings } from './types';
import type { Unit } from './unit';

/** What a unit makes beside its bundles: switches, declarations, assets, and what plugins left for the end. */
export async function makeCompanions(unit: Unit, entriesOf: (job: Job) => BuiltEntry[]): Promise<OutputFile[]> {
  const { context } = unit;
  const { project, plan } = context;
  const checked = await unit.checked();
  const commonjs = plan.jobs.filter((job) => job.format === 'cjs').flatMap(entriesOf);
  const { envSwitchFile } = await import('../bundle');
  const files = plan.switches.map((planned) => envSwitchFile(planned, commonjs));
  if (plan.types.length > 0) {
    const assigned = commonjs.filter(({ exports }) => project.options.exportEquals && exports.join() === 'default');
    const { makeDeclarations } = await import('../declarations');
    files.push(...(await makeDeclarations(context, checked, new Set(assigned.map(({ entry }) => entry.source)))));
  }
  if (project.options.assets) files.push(...(await (await import('../assets')).assetOutputs(context)));
  return [...files, ...(await unit.finish())];
}

/** Every output, in memory. `results` gains each job that ran, for the caller to finish. */
export async function makeOutputs(
  units: readonly Unit[],
  results: Map<Job, JobResult>,
  { onEarlyWrite, onStage, signal }: RunSettings,
  writeEarly: (files: OutputFile[]) => Promise<unknown>,
): Promise<OutputFile[]> {
  // Rollup loads while the native compiler works.
  const { prepareJobs, runJobs } = await import('../bundle');
  const jobs: PreparedJob[] = [];
  for (const { context } of units) jobs.push(...(await prepareJobs(context)));
  for (const { context } of units) await context.compilation.emitted();
  onStage?.('bundling');

  const filesOf = (some: readonly PreparedJob[]): OutputFile[] =>
    some.flatMap(({ job }) => results.get(job)?.files ?? []);
  const isLate = ({ job }: PreparedJob): boolean => job.minify || job.env === 'production';
  const [early, late] = [jobs.filter((one) => !isLate(one)), jobs.filter(isLate)];
  if (onEarlyWrite) {
    await runJobs(early, results, signal);
    for (const unit of units) await unit.checked();
    await writeEarly(filesOf(early));
    onEarlyWrite();
  }
  // Minified jobs go first, so that the minifier works while the others are linked.
  await runJobs(onEarlyWrite ? late : [...late, ...early], results, signal);

  const files = filesOf(jobs);
  for (const unit of units) files.push(...(await makeCompanions(unit, (job) => results.get(job)?.entries ?? [])));
  return files;
}
