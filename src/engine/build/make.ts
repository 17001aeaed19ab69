import type { BuiltEntry, JobResult, PreparedJob } from '../../stages/bundle';
import type { Job } from '../../stages/plan/types';
import type { OutputFile } from '../../base/outputs';
import type { RunSettings } from './types';
import type { Unit } from './unit';

type EntriesOf = (job: Job) => BuiltEntry[];

const commonjsEntries = ({ context }: Unit, entriesOf: EntriesOf): BuiltEntry[] =>
  context.plan.jobs.filter((job) => job.format === 'cjs').flatMap(entriesOf);

/** Only under `exportEquals` do they depend on the bundles. */
function declarationsOf(unit: Unit, entriesOf: EntriesOf): Promise<OutputFile[]> {
  const { context } = unit;
  return context.once('declarations', async () => {
    const checked = await unit.checked();
    if (context.plan.types.length === 0) return [];
    const entries = context.project.options.exportEquals ? commonjsEntries(unit, entriesOf) : [];
    const assigned = entries.filter(({ exports }) => exports.join() === 'default').map(({ entry }) => entry.source);
    return (await import('../../stages/declare')).makeDeclarations(context, checked, new Set(assigned));
  });
}

async function featureOutputs(context: Unit['context']): Promise<OutputFile[]> {
  const files: OutputFile[] = [];
  for (const feature of context.features) files.push(...((await feature.outputs?.(context)) ?? []));
  return files;
}

/** What a unit makes beside its bundles: switches, declarations, assets, and what plugins left for the end. */
export async function makeCompanions(unit: Unit, entriesOf: EntriesOf): Promise<OutputFile[]> {
  const { context } = unit;
  const { envSwitchFile } = await import('../../stages/bundle');
  const commonjs = commonjsEntries(unit, entriesOf);
  return [
    ...context.plan.switches.map((planned) => envSwitchFile(planned, commonjs)),
    ...(await declarationsOf(unit, entriesOf)),
    ...(await featureOutputs(context)),
    ...(await unit.finish()),
  ];
}

/** Every output, in memory. `results` gains each job that ran, for the caller to finish. */
export async function makeOutputs(
  units: readonly Unit[],
  results: Map<Job, JobResult>,
  { onEarlyWrite, onStage, signal }: RunSettings,
  { writeEarly, whileMinifying }: { writeEarly(files: OutputFile[]): Promise<unknown>; whileMinifying(): unknown },
): Promise<OutputFile[]> {
  // Rollup loads while the native compiler works.
  const { prepareJobs, runJobs } = await import('../../stages/bundle');
  const jobs: PreparedJob[] = [];
  for (const { context } of units) jobs.push(...(await prepareJobs(context)));
  for (const { context } of units) await context.compilation.emitting();
  // Linking reads and resolves the sources too. That much can be done while the compiler emits.
  const { mentionedFiles } = await import('../../stages/bundle/sources/own');
  for (const { context } of jobs) mentionedFiles(context);
  for (const { context } of units) await context.compilation.emitted();
  onStage?.('bundling');

  const filesOf = (some: readonly PreparedJob[]): OutputFile[] =>
    some.flatMap(({ job }) => results.get(job)?.files ?? []);
  const isLate = ({ job }: PreparedJob): boolean => job.minify || job.env === 'production';
  const [early, late] = [jobs.filter((one) => !isLate(one)), jobs.filter(isLate)];
  if (onEarlyWrite) {
    await runJobs(early, results, { signal });
    for (const unit of units) await unit.checked();
    await writeEarly(filesOf(early));
    onEarlyWrite();
  }
  const entriesOf: EntriesOf = (job) => results.get(job)?.entries ?? [];
  const meanwhile = async (): Promise<void> => {
    for (const unit of units) if (!unit.context.project.options.exportEquals) await declarationsOf(unit, entriesOf);
    await whileMinifying();
  };
  // Minified jobs go first, so that the minifier works while the others are linked.
  await runJobs(onEarlyWrite ? late : [...late, ...early], results, { signal, meanwhile });

  const files = filesOf(jobs);
  for (const unit of units) files.push(...(await makeCompanions(unit, entriesOf)));
  return files;
}
