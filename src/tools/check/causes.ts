import { groupBy } from '../../base/group-by';
import { listNames } from '../shared/list-names';
import type { Finding } from './types';

/** What publint and Are the Types Wrong go on to report when a file is missing. */
const ECHOES = /^(NoResolution|UntypedResolution|InternalResolutionError|EXPORTS_GLOB_NO_MATCHED_FILES)$/;

/** Rules of publint, and the findings of ours or of Are the Types Wrong that tell the same fault. */
const TWINS = new Map([
  ['EXPORTS_TYPES_INVALID_FORMAT', ['FalseCJS', 'FalseESM']],
  ['EXPORTS_MISSING_ROOT_ENTRYPOINT', ['exports']],
  ['CJS_WITH_ESMODULE_DEFAULT_EXPORT', ['CJSOnlyExportsDefault']],
]);

/** The `cause` of an import that `exports` or `imports` does not offer starts so. Loading fails of it too. */
export const CLOSED = 'closed import';

/** One finding for each file or package that is lacking, however many things need it. */
function identityOf({ kind, subject, where, problem }: Finding): string {
  const isAbsence = /^(missing-file|undeclared-dependency|not-installed|optional-peer)$/.test(kind);
  return JSON.stringify(isAbsence ? [kind, subject] : [kind, where, problem]);
}

function causeOf(finding: Finding): string {
  const { kind, severity, cause } = finding;
  return cause === undefined ? identityOf(finding) : JSON.stringify([kind, severity, cause]);
}

/** Gives one finding for each cause. It names the other places that suffer from that cause. */
export function byCause(findings: readonly Finding[], isWanted: (finding: Finding) => boolean): Finding[] {
  const lacksFiles = findings.some(({ kind, severity }) => kind === 'missing-file' && severity === 'error');
  const needsPeer = (name: string): boolean =>
    findings.some(({ kind, subject }) => kind === 'optional-peer' && subject === name);
  const isClosed = findings.some(({ cause }) => cause?.startsWith(CLOSED));
  const isToldBetter = (rule: string): boolean => findings.some(({ subject }) => TWINS.get(rule)?.includes(subject));
  const isEcho = ({ kind, subject, problem }: Finding): boolean =>
    (isClosed && kind === 'load' && /is not defined (by|in)|No "exports" main/.test(problem)) ||
    isToldBetter(subject) ||
    (lacksFiles && ECHOES.test(subject)) ||
    (kind === 'not-installed' && needsPeer(subject));
  const distinct = [
    ...groupBy(
      findings.filter((one) => isWanted(one) && !isEcho(one)),
      identityOf,
    ).values(),
  ].map(([first]) => first);
  return [...groupBy(distinct, causeOf).values()].map(([first, ...others]) => {
    const placeOf = ({ kind, subject, where, about }: Finding): string =>
      about ?? (kind === 'missing-file' ? subject : where);
    const places = [...new Set(others.map(placeOf))].filter((place) => place !== placeOf(first));
    return places.length === 0
      ? first
      : { ...first, problem: `${first.problem.replace(/(?<!\.)$/, '.')} The same goes for ${listNames(places)}.` };
  });
}
