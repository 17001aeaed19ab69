import { groupBy } from '../../base/group-by';
import type { BuildContext } from './job/context';
import { setsEnvLate } from './job/late-env';
import type { PreparedJob } from './prepared-job';

// Linking is the greater part of a job, and most libraries link to the same module graph for every output. So one job
// lends its graph, and the others only render it.
//
// This file only guesses which jobs to try that for. A wrong guess costs time and nothing else, as replay.ts proves
// that a graph is the one that the borrower would have made. No step has to say what it depends on.

async function mayReadEnv({ compilation }: BuildContext): Promise<boolean> {
  const texts = await compilation.emitted();
  return texts.some((text) => /NODE_ENV|__DEV__|\b(invariant|warning)\(/.test(text));
}

/** A borrower finds its entries in the graph by their sources, so no two may have the same. */
function hasDistinctSources({ job }: PreparedJob): boolean {
  return new Set(job.entries.map(({ source }) => source)).size === job.entries.length;
}

/** Gives a `lender` to each job that probably links to the same graph as another. */
export async function chooseLenders(build: BuildContext, jobs: readonly PreparedJob[]): Promise<void> {
  const candidates = jobs.filter((one) => one.job.moduleSuffix === undefined && hasDistinctSources(one));
  if (candidates.length < 2) return;
  const envMatters = await mayReadEnv(build);
  const alike = groupBy(candidates, ({ job: { entries, level, bundle, env }, context }) =>
    JSON.stringify([
      entries.map(({ source }) => source),
      level,
      bundle,
      envMatters && !setsEnvLate(context) ? env : null,
    ]),
  );
  for (const group of alike.values()) {
    const lender = group.find(({ job }) => job.format === 'esm') ?? group[0];
    if (group.length > 1) for (const one of group) one.lender = lender;
  }
}
