import { groupBy } from '../../base/group-by';
import type { BuildResult } from '../../base/outputs';
import { relativeTo } from '../../base/paths';
import type { JobResult } from '../../stages/bundle';
import type { Projects } from '../../stages/project';

/** What a build's result tells of the jobs that Rolldown was asked to link, and did not. */
export function linkerReport(projects: Projects, results: Iterable<JobResult>): Pick<BuildResult, 'leftToRollup'> {
  if (projects.every(({ options }) => options.bundler !== 'rolldown')) return {};
  const left = [...results].filter(({ whyRollup }) => whyRollup);
  const leftToRollup = [...groupBy(left, ({ whyRollup = '' }) => whyRollup)].map(([reason, jobs]) => ({
    files: jobs.flatMap(({ entries }) => entries.map(({ file }) => relativeTo(projects[0].root, file))).sort(),
    reason,
  }));
  return { leftToRollup: leftToRollup.sort((a, b) => (a.reason < b.reason ? -1 : 1)) };
}
