import type { BuildResult } from '../../base/outputs';
import { UserError } from '../../base/errors';
import type { InlineOptions } from '../../stages/project/options';
import type { CheckOptions } from '../../stages/project/options/specs/proof';
import { loadProject, type Project } from '../../stages/project';
import { currentBuild, planOf, type CurrentBuild } from '../shared/current-build';
import { examine } from './examine';
import type { CheckResult } from './types';

export type { CheckResult, Finding } from './types';

export interface CheckSettings extends CheckOptions {
  /** Whether the outputs may be built first. */
  build?: boolean;
  fix?: boolean;
}

function optionsFor({ options }: Project, given: CheckOptions = {}): CheckOptions {
  const merged = { ...options.check, ...given };
  if (merged.timeout === undefined || merged.timeout > 0) return merged;
  throw new UserError('check.timeout', `cannot be ${merged.timeout}.`, 'Give a number of seconds above 0.');
}

/** Checks what a build has just written. */
export function checkBuild(projects: readonly [Project, ...Project[]], result: BuildResult): Promise<CheckResult> {
  return examine({ project: projects[0], plan: planOf(projects), result }, optionsFor(projects[0]));
}

/** Builds if need be, and checks. With `fix`, it repairs package.json and checks again, until no repair is left. */
export async function checkPackage(inline: InlineOptions, settings: CheckSettings = {}): Promise<CheckResult> {
  const { build = true, fix = false, ...given } = settings;
  const fixed: string[] = [];
  for (;;) {
    let current: CurrentBuild;
    let failure: UserError | undefined;
    try {
      current = await currentBuild(inline, build);
    } catch (error) {
      // The build may have refused the very field that can be repaired.
      if (!fix || !(error instanceof UserError) || error.where !== 'package.json') throw error;
      [current, failure] = [{ project: await loadProject(inline) }, error];
    }
    const result = await examine(current, optionsFor(current.project, given));
    const made = fix ? await (await import('./fix')).applyFixes(current.project.root, result.findings, fixed) : [];
    fixed.push(...made);
    if (made.length > 0) continue;
    if (failure) throw failure;
    return { ...result, fixed };
  }
}
