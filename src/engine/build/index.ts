import { BuildCache } from '../cache';
import type { Projects } from '../../stages/project';
import { withBuildLock } from '../../stages/write/lock';
import type { BuildResult } from '../../base/outputs';
import { optionOf } from '../../stages/project/options/defaults';
import type { RunSettings } from './types';

/** Builds once, or restores the last build if nothing has changed. */
export function buildProjects(projects: Projects, settings: RunSettings = {}): Promise<BuildResult> {
  const onWait = (): void => settings.onStage?.('waiting');
  return withBuildLock(projects[0].root, () => restoreOrBuild(projects, settings), { onWait });
}

async function restoreOrBuild(projects: Projects, settings: RunSettings): Promise<BuildResult> {
  const startedAt = Date.now();
  const [{ root, options }] = projects;
  const cache = projects.some((project) => !optionOf(project.options, 'cache')) ? undefined : new BuildCache(projects);
  const known = cache?.restore();
  if (known) {
    const { files, outDir, sources, result } = known;
    await (
      await import('../../stages/write')
    ).writeOutputs({ root, files, outDir, sources, clean: optionOf(options, 'clean'), startedAt });
    return { ...result, cached: true, duration: Date.now() - startedAt };
  }
  const session = new (await import('./session')).Session({ cache });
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
