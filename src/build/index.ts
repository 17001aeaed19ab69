import type { InlineOptions } from '../options';
import { loadProjects, type Project } from '../project';
import type { BuildResult, RunSettings } from './types';

/** Builds once. */
export async function buildProjects(
  projects: readonly [Project, ...Project[]],
  settings: RunSettings = {},
): Promise<BuildResult> {
  const { Session } = await import('./session');
  const session = new Session();
  try {
    return await session.run(projects, settings);
  } finally {
    session.close();
  }
}

export async function buildOnce(options: InlineOptions): Promise<BuildResult> {
  return buildProjects(await loadProjects(options));
}
