import type { Project } from '../../stages/project';
import { compareWithRelease, judgeVersion, NotCompared, type Comparison, type Difference } from '../compare';
import type { Examination } from './examination';
import type { CheckResult, Finding } from './types';

type Outcome = Pick<CheckResult, 'findings' | 'against' | 'notes'>;

function withoutRelease({ reason, where, problem, remedy }: NotCompared): Outcome {
  if (reason === 'unpublished') return { findings: [], notes: [`${problem} ${remedy}`.trim()] };
  return { findings: [{ kind: 'against', subject: reason, severity: 'error', where, problem, remedy }], notes: [] };
}

/** Compares with the earlier release, and holds the version in package.json against what the changes need. */
export async function checkAgainst(
  project: Project,
  { against, ...options }: Examination['options'],
  isWanted: (difference: Difference) => boolean,
): Promise<Outcome> {
  let comparison: Comparison;
  try {
    comparison = await compareWithRelease(project, typeof against === 'string' ? against : 'latest', options);
  } catch (error) {
    if (error instanceof NotCompared) return withoutRelease(error);
    throw error;
  }
  const { differences: all, ...rest } = comparison;
  const differences = all.filter(isWanted);
  const verdict = judgeVersion({ ...comparison, differences });
  const { mayBreak, ...told } = verdict;
  const findings = differences.map(({ breaks, ...difference }): Finding => {
    if (mayBreak) return { ...difference, severity: 'warning', allowed: true };
    return { ...difference, severity: breaks ? 'error' : 'warning' };
  });
  if (!verdict.isEnough && !differences.some(({ breaks }) => breaks)) {
    findings.push({
      kind: 'against',
      subject: 'version',
      severity: 'error',
      where: 'package.json',
      problem: `${comparison.version} is too small a step from ${comparison.earlier.version}, as it adds ${comparison.additions[0]}.`,
      remedy: `Set "version" to ${verdict.least}.`,
    });
  }
  return { findings, against: { ...rest, ...told }, notes: [] };
}
