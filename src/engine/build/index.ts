import { BuildCache } from '../cache';
import type { Projects } from '../../stages/project';
import { withBuildLock } from '../../stages/write/lock';
import { statOf } from '../../base/paths';
import type { BuildResult } from '../../base/outputs';
import { optionOf } from '../../stages/project/options/defaults';
import type { Dependencies } from '../inputs';
import type { Start } from '../inputs/snapshot';
import { withPromises, writeSettings } from './writing';
import type { RunSettings } from './types';

/** Builds once, or restores the last build if nothing has changed. */
export function buildProjects(projects: Projects, settings: RunSettings = {}): Promise<BuildResult> {
  const onWait = (): void => settings.onStage?.('waiting');
  return withBuildLock(projects[0].root, () => restoreOrBuild(projects, settings), { onWait });
}

/** Undefined if the cache is turned off. */
export function cacheFor(projects: Projects, start?: Start): BuildCache | undefined {
  return projects.every(({ options }) => optionOf(options, 'cache')) ? new BuildCache(projects, start) : undefined;
}

/** Writes the outputs of the last build, if nothing that it depended on has changed. */
export async function restore(
  projects: Projects,
  { cache, onWrite }: RunSettings,
): Promise<{ result: BuildResult; read: Dependencies } | undefined> {
  const startedAt = Date.now();
  const known = cache?.restore();
  if (!known) return undefined;
  const { files, outDir, read, result, promised } = known;
  const { writeOutputs } = await import('../../stages/write');
  const written = await writeOutputs({ ...writeSettings(projects), files, outDir, sources: read.files, startedAt });
  onWrite?.(written.files);
  const restored = { ...result, removed: written.removed, cached: true, duration: Date.now() - startedAt };
  // Loading the check would take much of the time of a build with nothing to do.
  return { result: promised?.every(statOf) ? restored : await withPromises(projects, restored), read };
}

async function restoreOrBuild(projects: Projects, given: RunSettings): Promise<BuildResult> {
  const settings = { ...given, cache: cacheFor(projects) };
  const restored = await restore(projects, settings);
  if (restored) return restored.result;
  const session = new (await import('./session')).Session();
  try {
    return await session.run(projects, settings);
  } finally {
    session.close();
  }
}

/** Runs the `onSuccess` option, which follows a build from the cache too. */
export async function afterBuild(projects: Projects, result: BuildResult): Promise<void> {
  if (projects.some(({ options }) => options.onSuccess))
    await (await import('../hooks')).runOnSuccess(projects, result);
}
