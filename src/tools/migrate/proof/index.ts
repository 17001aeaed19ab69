import { UserError } from '../../../base/errors';
import { readPackageJson } from '../../../stages/project/package-json';
import type { Comparison } from '../../compare';
import type { PackageManager } from '../../packages/package-manager';
import type { BuildStep, Built } from '../old/types';
import { discard, keepOldOutputs, putBack, setAside, type OldCopy } from './old-outputs';
import { runBuilds, type FailedBuild } from './run-builds';

/** A package, and what it is compared with. */
export interface Baseline {
  built: Built;
  /** Without it, the published release stands in. */
  copy?: OldCopy;
}

export type Verdict = Baseline & ({ comparison: Comparison } | { obstacle: UserError });

export type Proof = { failure: FailedBuild } | { verdicts: Verdict[] };

/** To be called before anything is written or installed, since a `prepare` script builds too. */
export async function keepBaselines(packages: readonly Built[]): Promise<Baseline[]> {
  return Promise.all(packages.map(async (built) => ({ built, copy: await keepOldOutputs(built) })));
}

async function compare({ built: { root, edition }, copy }: Baseline): Promise<Comparison> {
  const { compareWithRelease, NotCompared } = await import('../../compare');
  const project = { root, pkg: readPackageJson(root) };
  if (copy) return compareWithRelease(project, copy.folder, { edition });
  // The release of this very version is the nearest to these sources, and "latest" may be of another line.
  try {
    if (project.pkg.version) return await compareWithRelease(project, project.pkg.version, { edition });
  } catch (error) {
    if (!(error instanceof UserError) || (error instanceof NotCompared && error.reason === 'offline')) throw error;
  }
  return compareWithRelease(project, 'latest', { edition });
}

async function judge(baseline: Baseline): Promise<Verdict> {
  try {
    return { ...baseline, comparison: await compare(baseline) };
  } catch (error) {
    if (error instanceof UserError) return { ...baseline, obstacle: error };
    throw error;
  }
}

/** Builds, and compares each package with its baseline. A copy stays for as long as the user has a use for it. */
export async function prove(
  baselines: readonly Baseline[],
  steps: readonly BuildStep[],
  manager: PackageManager,
): Promise<Proof> {
  const verdicts: Verdict[] = [];
  try {
    for (const { copy } of baselines) if (copy) setAside(copy);
    const failure = await runBuilds(steps, manager);
    if (failure) return { failure };
    for (const baseline of baselines) verdicts.push(await judge(baseline));
  } finally {
    // A build that does not clean would have left them there.
    for (const { built, copy } of baselines) if (copy && (verdicts.length === 0 || !built.cleans)) putBack(copy);
  }
  for (const verdict of verdicts)
    if (verdict.copy && 'comparison' in verdict && verdict.comparison.differences.length === 0) discard(verdict.copy);
  return { verdicts };
}

/** Whether the move itself has broken something. Against a release, the sources may have changed since. */
export function isBroken(proof: Proof): boolean {
  if ('failure' in proof) return true;
  return proof.verdicts.some(
    (one) => one.copy && 'comparison' in one && one.comparison.differences.some(({ breaks }) => breaks),
  );
}
