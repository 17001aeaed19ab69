import path from 'node:path';
import { globSync } from 'tinyglobby';
import type { BuildResult } from '../../base/outputs';
import { UserError, type Warning } from '../../base/errors';
import { isTestOrStory } from '../../base/file-kinds';
import type { InlineOptions } from '../../stages/project/options';
import { buildFirstSpec } from '../../stages/project/options/specs/proof';
import { isFile, isFolder, isWithin, relativeTo, statOf } from '../../base/paths';
import { makePlan, plannedFiles } from '../../stages/plan';
import type { Plan } from '../../stages/plan/types';
import { loadProjects, projectRoot, type Project } from '../../stages/project';
import { pathsIn, readPackageJson } from '../../stages/project/package-json';
import { publishedManifest } from '../../stages/project/published-manifest';
import { readBuildScript, type BuildScript } from './build-script';
import { listNames } from './list-names';

/** The outputs that are on the disk now. */
export interface CurrentBuild {
  project: Project;
  /** Of all profiles together. Undefined for a package that is written by hand, or built by other means. */
  plan?: Plan;
  /** Why there is no plan. */
  unplanned?: UserError;
  /** Undefined if no build has just run. */
  result?: BuildResult;
  /** What the build has done to the outputs, for the user. */
  notes?: string[];
  /** Set when the outputs may be out of date, and were not built again. */
  stale?: Warning;
}

export function planOf([first, ...others]: readonly [Project, ...Project[]]): Plan {
  const plan = makePlan(first);
  const plans = [plan, ...others.map((project) => makePlan(project))];
  return {
    ...plan,
    jobs: plans.flatMap(({ jobs }) => jobs),
    switches: plans.flatMap(({ switches }) => switches),
    types: plans.flatMap(({ types }) => types),
  };
}

/** A source or a config that changed after the outputs were written. A folder changes when a file leaves it. */
function newerInput({ root, inputs }: Project, plan: Plan, outputs: readonly string[]): string | undefined {
  const changed = (file: string): number => statOf(file)?.mtimeMs ?? 0;
  const builtAt = Math.max(...outputs.map(changed));
  const sources = globSync('**', { cwd: plan.sourceRoot, onlyFiles: false, ignore: ['**/node_modules/**'] })
    .map((file) => path.resolve(plan.sourceRoot, file))
    .filter((file) => !isTestOrStory(relativeTo(root, file)) && (plan.outDir === root || !isWithin(plan.outDir, file)));
  return [...sources.sort(), ...inputs].find((file) => changed(file) > builtAt);
}

/** Says that a build ran, unless it found all in place, and names the files that it would have cleaned away. */
function notesOn(
  { root, files, cached }: BuildResult,
  plan: Plan,
  script: BuildScript | undefined,
  startedAt: number,
): string[] {
  const built = new Set(files.map((file) => path.join(root, file.path)));
  const hasWritten = !cached || [...built].some((file) => (statOf(file)?.mtimeMs ?? 0) >= startedAt);
  const isOwnFolder = !isWithin(plan.outDir, plan.sourceRoot) && !isWithin(plan.outDir, root);
  const left = (
    isOwnFolder ? globSync('**/*.{js,cjs,mjs,css}', { cwd: plan.outDir, ignore: ['**/node_modules/**'] }) : []
  )
    .map((file) => path.join(plan.outDir, file))
    .filter((file) => !built.has(file))
    .map((file) => relativeTo(root, file));
  const how = script ? `as the "${script.name}" script does` : 'as the outputs were missing or out of date';
  return [
    ...(hasWritten ? [`Rebuilt the package first, ${how}. --no-build takes the outputs as they are.`] : []),
    ...(left.length > 0 ? [`This build does not make ${listNames(left.sort())}, which stayed as found.`] : []),
  ];
}

/**
 * Brings the outputs up to date, and removes none. A `build` script that is just `tsx-pack build` is
 * followed, flags and all. One that does more cannot be imitated, and is never run. With no script the flags of the
 * last build are unknown, so outputs that look fresh are left alone.
 */
export async function currentBuild(
  inline: InlineOptions,
  mayBuild = Boolean(buildFirstSpec.default),
): Promise<CurrentBuild> {
  const script = readBuildScript(readPackageJson(projectRoot(inline.cwd)));
  const projects = await loadProjects({ ...script?.options, ...inline, clean: false });
  const [project] = projects;
  let plan: Plan;
  try {
    plan = planOf(projects);
  } catch (error) {
    const hasSources = project.pkg.source ?? project.options.entry ?? isFolder(path.join(project.root, 'src'));
    const wouldBuild = mayBuild && (script ? script.isPlain : hasSources);
    if (wouldBuild || !(error instanceof UserError)) throw error;
    return { project, unplanned: error };
  }
  const build = async (): Promise<CurrentBuild> => {
    const { buildProjects } = await import('../../engine/build');
    const startedAt = Date.now();
    const result = await buildProjects(projects);
    return { project, plan, result, notes: notesOn(result, plan, script, startedAt) };
  };
  if (mayBuild && script?.isPlain) return build();

  const outputs = plannedFiles(plan)
    .map(({ file }) => file)
    .filter(isFile);
  const newer = outputs.length > 0 ? newerInput(project, plan, outputs) : undefined;
  if (mayBuild && !script && (outputs.length === 0 || newer)) return build();

  const reason = mayBuild ? `The "${script?.name}" script does more than tsx-pack build, so run` : 'Run';
  const remedy = `${reason} ${script ? `npm run ${script.name}` : 'tsx-pack build'} first.`;
  if (outputs.length === 0) {
    // Another tool may have put its files elsewhere.
    if (plan.outDir !== project.root && isFolder(plan.outDir)) return { project, plan };
    const unbuilt = new UserError(relativeTo(project.root, plan.outDir), 'has not been built.', remedy);
    // A package may publish its sources as they are.
    const { main, exports } = publishedManifest(project.pkg);
    const named = pathsIn([main, exports]);
    if (named.length === 0 || !named.every((file) => isFile(path.join(project.root, file)))) throw unbuilt;
    return { project, unplanned: unbuilt };
  }
  // A build leaves alone the files that it would not change, so their age alone does not show that none has run.
  const isSource = newer && isWithin(plan.sourceRoot, newer) && isFile(newer) && !project.inputs.includes(newer);
  if (!isSource || new (await import('../../engine/cache')).BuildCache(projects).restore()) return { project, plan };
  return {
    project,
    plan,
    stale: { where: relativeTo(project.root, newer), problem: 'is newer than the build.', remedy },
  };
}
