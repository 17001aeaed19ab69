import path from 'node:path';
import type { Warning } from '../../base/errors';
import { isFile, relativeTo } from '../../base/paths';
import { readText } from '../../base/read-text';
import { consumersOf, ownSourceFor, resolveOptionsOf } from '../plan/branches';
import { isRuntime } from '../plan/consumers';
import type { Consumer, Job, JobEntry, Plan } from '../plan/types';
import type { Project } from '../project';
import { resolveImport, type ResolveOptions } from '../project/resolve';

/** An import such as `#place`, or of the package's own name, for which a job has bundled one branch. */
export interface BundledBranch {
  specifier: string;
  importer: string;
  /** The file or package that it became. */
  target: string;
  /** The job's entries that lead to the importer. */
  entries: JobEntry[];
  byRequire: boolean;
}

interface Build {
  project: Project;
  plan: Plan;
  job: Job;
  exists(file: string): boolean;
}

/** `src/a.ts:3:14`, for the first place where a file spells a specifier. */
function placeOf(root: string, file: string, specifier: string): string {
  const text = isFile(file) ? readText(file) : '';
  const offsets = ["'", '"', '`'].map((quote) => text.indexOf(quote + specifier + quote)).filter((at) => at >= 0);
  if (offsets.length === 0) return relativeTo(root, file);
  const lines = text.slice(0, Math.min(...offsets)).split('\n');
  return `${relativeTo(root, file)}:${lines.length}:${(lines.at(-1)?.length ?? 0) + 1}`;
}

/** A warning for each other branch that some who load the job's files should have got. */
export function lostBranches({ project, plan, job, exists }: Build, bundled: BundledBranch): Warning[] {
  const { specifier, importer, target, entries, byRequire } = bundled;
  const resolve = (options: ResolveOptions): string | undefined =>
    ownSourceFor(project, plan, specifier, options.conditions ?? []) ??
    resolveImport(project, specifier, importer, { ...options, exists });
  const branchFor = (consumer: Consumer): string | undefined =>
    resolve({ ...resolveOptionsOf(project, plan, job), conditions: byRequire ? [...consumer, 'require'] : consumer });
  const taken = plan.jobs.map((one) => resolve(resolveOptionsOf(project, plan, one, byRequire)));
  const show = (one: string): string => (path.isAbsolute(one) ? relativeTo(project.root, one) : one);

  const lost = new Map<string, Consumer>();
  for (const consumer of entries.flatMap((entry) => consumersOf(plan, job, entry))) {
    const branch = branchFor(consumer);
    if (branch === undefined || branch === target || branch === importer || lost.has(branch)) continue;
    // Few consumers are neither Node nor a browser. The default branch is lost on them only if no output has it.
    const isRare = !consumer.some(isRuntime) && branch === branchFor(consumer.filter((one) => one === 'require'));
    if (!isRare || !taken.includes(branch)) lost.set(branch, consumer);
  }
  return [...lost].map(([branch, consumer]) => {
    const own = consumer.filter((one) => !/^(import|require)$/.test(one) && one !== job.env);
    const whose = own.length > 0 ? `under "${own.join('" and "')}"` : 'by default';
    return {
      where: placeOf(project.root, importer, specifier),
      problem: `"${specifier}" is bundled as ${show(target)}, also for consumers who should get ${show(branch)}.`,
      remedy: specifier.startsWith('#')
        ? `That is its branch ${whose}. Give those consumers a file of their own in "exports".\n` +
          `Or point each branch in "imports" at an output in ${relativeTo(project.root, plan.outDir)}, and it stays an import.`
        : `That is its source ${whose}. Give each branch of that subpath a ${job.formatName} file in "exports", and it stays an import.`,
    };
  });
}
