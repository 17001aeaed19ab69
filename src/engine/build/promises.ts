import type { BuildResult } from '../../base/outputs';
import type { Projects } from '../../stages/project';
import { brokenPromises } from '../../stages/verify/promises';

/** Warns of what package.json promises and the disk lacks. That is asked after each write, and never cached. */
export function withPromises(projects: Projects, result: BuildResult): BuildResult {
  return { ...result, warnings: [...result.warnings, ...brokenPromises(projects, result.files)] };
}
