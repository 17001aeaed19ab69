import type { Outcome } from './report';

/**
 * Sets apart the failures that come from our own set-up. A test file that imports only inner sources says nothing of
 * the build. If it passes in development and fails in production, the cause is the `NODE_ENV` that we have set.
 */
export function withoutOwnFailures(outcomes: readonly Outcome[]): Outcome[] {
  const development = outcomes.filter(({ variant }) => variant.env !== 'production');
  const passesElsewhere = (test: string): boolean =>
    development.some(({ files }) => files.some((file) => file.test === test && file.failures.length === 0));
  const ranFromSource = (test: string): boolean => {
    const reaches = outcomes.flatMap(({ reach }) => reach.get(test) ?? []);
    return reaches.length > 0 && reaches.every(({ usesBuild, internals }) => !usesBuild && internals.length > 0);
  };
  return outcomes.map((outcome) => {
    if (development.includes(outcome)) return outcome;
    const uncounted = outcome.files.filter(
      ({ test, failures }) => failures.length > 0 && ranFromSource(test) && passesElsewhere(test),
    );
    if (uncounted.length === 0) return outcome;
    const files = outcome.files.filter((file) => !uncounted.includes(file));
    return { ...outcome, files, uncounted, code: files.some(({ failures }) => failures.length > 0) ? outcome.code : 0 };
  });
}
