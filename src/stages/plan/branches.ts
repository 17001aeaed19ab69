import path from 'node:path';
import type { Project } from '../project';
import { publishedManifest } from '../project/published-manifest';
import { customConditions, type ResolveOptions } from '../project/resolve';
import { resolveSubpath } from '../project/subpaths';
import { isPossible, oppositeOf } from './consumers';
import { plannedFiles } from './planned-files';
import type { Consumer, Job, JobEntry, Plan } from './types';

// An import such as `#place` may have a branch for each kind of consumer. A bundle can hold only one of them.

/** The conditions that hold for all that a job bundles, but for those of its module format. */
export function conditionsOf({ platform, target, env, conditions = [] }: Job): string[] {
  return [...(platform === 'neutral' ? [] : [platform ?? target]), ...(env ? [env] : []), ...conditions];
}

/** The tsconfig's `customConditions` that do not hold for a job. */
export function conditionsDropped(project: Project, job: Job): string[] {
  return customConditions(project).filter((one) => job.without?.includes(one) || oppositeOf(one) === (job.env ?? ''));
}

/** How the project's own imports resolve in a job. */
export function resolveOptionsOf(project: Project, plan: Plan, job: Job, byRequire = false): ResolveOptions {
  return {
    conditions: [...conditionsOf(job), ...(byRequire || job.format === 'cjs' ? ['require'] : [])],
    without: conditionsDropped(project, job),
    subpaths: plan.subpaths,
  };
}

/** The files that consumers name to get an entry: itself, and the switches that it stands behind. */
export function publicFilesOf({ switches }: Plan, { file }: JobEntry): string[] {
  return [
    file,
    ...switches.filter((one) => one.development === file || one.production === file).map((one) => one.file),
  ];
}

/** Those who load an entry of a job, each with the conditions that the job fixes. */
export function consumersOf(plan: Plan, job: Job, entry: JobEntry): Consumer[] {
  const fixed = [job.format === 'cjs' ? 'require' : 'import', ...(job.env ? [job.env] : [])];
  return publicFilesOf(plan, entry)
    .flatMap((file) => plan.consumers?.[file] ?? [])
    .map((consumer) => [...consumer, ...fixed])
    .filter(isPossible);
}

/** `#a` or `./a`, for a specifier that Node resolves by the package's own `imports` or `exports`. */
function requestOf({ pkg }: Project, plan: Plan, specifier: string): string | undefined {
  if (specifier.startsWith('#')) return specifier;
  return Object.hasOwn(plan.subpaths, specifier) ? `.${specifier.slice(pkg.name?.length)}` : undefined;
}

/** The source of what a consumer gets by the package's own name, where subpaths have a source for each condition. */
export function ownSourceFor(
  project: Project,
  plan: Plan,
  specifier: string,
  consumer: readonly string[],
): string | undefined {
  const request = plan.consumers && !specifier.startsWith('#') && requestOf(project, plan, specifier);
  if (!request) return undefined;
  const pkg = publishedManifest(project.pkg);
  // A subpath that has only one module format is bundled into the other all the same.
  const [target] = [[], ['import'], ['require']].flatMap(
    (kind) => resolveSubpath(pkg, request, [...consumer, ...kind])?.target ?? [],
  );
  const file = target && path.resolve(project.root, target);
  return plannedFiles(plan).find((one) => one.kind !== 'types' && one.file === file)?.source;
}

/**
 * Whether an import is left for the consumer to resolve. It is when the job's consumers get different modules by it,
 * and each is an output that the job's files can load, or a package for which `isAvailable` holds.
 */
export function staysAnImport(
  project: Project,
  plan: Plan,
  job: Job,
  specifier: string,
  isAvailable: (specifier: string) => boolean,
): boolean {
  const request = plan.consumers && requestOf(project, plan, specifier);
  if (!request) return false;
  const pkg = publishedManifest(project.pkg);
  const consumers = job.entries.flatMap((entry) => consumersOf(plan, job, entry));
  const targets = new Set(consumers.map((consumer) => resolveSubpath(pkg, request, consumer)?.target));
  if (targets.size < 2) return false;
  const outputs = plannedFiles(plan).filter(
    ({ kind, format }) => kind !== 'types' && format.replace('modern', 'esm') === job.format,
  );
  const modules = [...targets].map((target) => {
    if (!target?.startsWith('./')) return target && isAvailable(target) ? target : undefined;
    return outputs.find(({ file }) => file === path.resolve(project.root, target))?.source;
  });
  return !modules.includes(undefined) && new Set(modules).size > 1;
}
