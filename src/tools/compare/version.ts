import { parse, SemVer } from 'semver';
import type { Bump, Comparison } from './types';

export interface Verdict {
  bump: Bump;
  /** The first version that makes that step. */
  least: string;
  /** Whether the version in package.json makes it. */
  isEnough: boolean;
  /** Whether that version tells consumers to expect breaks. */
  mayBreak: boolean;
}

/** Goes by what `^` accepts: the first number that is not 0 is the one that announces a break. */
export function judgeVersion({
  earlier,
  version,
  differences,
  additions,
}: Omit<Comparison, 'bump' | 'sizes'>): Verdict {
  const from = parse(earlier.version, true) ?? new SemVer('0.0.0');
  const to = parse(version, true) ?? from;
  const breaking = from.major > 0 ? 'major' : from.minor > 0 ? 'minor' : 'patch';
  const adding = from.major > 0 ? 'minor' : 'patch';
  const bump = differences.some(({ breaks }) => breaks) ? breaking : additions.length > 0 ? adding : 'none';
  // From a prerelease, `inc` gives the release that it leads up to, if that is such a step.
  const after = (step: Bump): SemVer => (step === 'none' ? from : new SemVer(from.version).inc(step));
  const reaches = (step: Bump): boolean => to.compare(from) > 0 && to.compareMain(after(step)) >= 0;
  return { bump, least: after(bump).version, isEnough: bump === 'none' || reaches(bump), mayBreak: reaches(breaking) };
}
