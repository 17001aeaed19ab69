import path from 'node:path';
import type { BuildResult } from '../../base/outputs';
import { UserError } from '../../base/errors';
import { UserFile } from '../../base/user-file';
import type { InlineOptions } from '../../stages/project/options';
import { checkSpecs, type CheckOptions } from '../../stages/project/options/specs/proof';
import { loadProject, projectRoot, type Project } from '../../stages/project';
import { currentBuild, planOf, type CurrentBuild } from '../shared/current-build';
import { refusePlugNPlay } from '../consumer/plug-n-play';
import type { Examination } from './examination';
import type { CheckResult } from './types';

export type { CheckResult, Finding } from './types';

export interface CheckSettings extends CheckOptions {
  /** Whether the outputs may be built first. */
  build?: boolean;
  fix?: boolean;
}

function optionsFor({ options }: Project, given: CheckOptions = {}): Examination['options'] {
  const merged = { timeout: checkSpecs.timeout.default as number, ...options.check, ...given };
  if (merged.timeout > 0) return merged;
  throw new UserError('check.timeout', `cannot be ${merged.timeout}.`, 'Give a number of seconds above 0.');
}

async function examine(build: CurrentBuild, given?: CheckOptions): Promise<CheckResult> {
  // Under Plug'n'Play, publint would fail as it loads.
  refusePlugNPlay(build.project.root);
  return (await import('./examine')).examine(build, optionsFor(build.project, given));
}

/** Checks what a build has just written. */
export function checkBuild(projects: readonly [Project, ...Project[]], result: BuildResult): Promise<CheckResult> {
  return examine({ project: projects[0], plan: planOf(projects), result });
}

/** Builds if need be, and checks. With `fix`, it repairs package.json and checks again, until no repair is left. */
export async function checkPackage(inline: InlineOptions, settings: CheckSettings = {}): Promise<CheckResult> {
  const { build, fix, ...given } = settings;
  const root = projectRoot(inline.cwd);
  const fixed: string[] = [];
  for (;;) {
    // Read before the findings are made, so that an edit in the meantime is never overwritten.
    const manifest = fix ? new UserFile(root, path.join(root, 'package.json')) : undefined;
    let current: CurrentBuild;
    let failure: UserError | undefined;
    try {
      current = await currentBuild(inline, build);
    } catch (error) {
      // The build may have refused the very field that can be repaired.
      if (!fix || !(error instanceof UserError) || error.where !== 'package.json') throw error;
      [current, failure] = [{ project: await loadProject(inline) }, error];
    }
    const result = await examine(current, given);
    const made = manifest ? await (await import('./fix')).applyFixes(manifest, result.findings, fixed) : [];
    fixed.push(...made);
    if (made.length > 0) continue;
    if (failure) throw failure;
    return { ...result, fixed };
  }
}
