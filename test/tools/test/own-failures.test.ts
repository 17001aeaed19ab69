import { withoutOwnFailures } from '../../../dist/tools/test/built/own-failures';

const INNER = { usesBuild: false, internals: ['src/inner.ts'] };

const outcome = (env, reach, failures) => ({
  variant: { env },
  code: failures.length > 0 ? 1 : 0,
  files: [{ test: 'a.test.ts', failures }],
  reach: new Map([['a.test.ts', reach]]),
});

test.each([
  ['imports only inner sources', INNER, [], 0],
  ['loads the build too', { ...INNER, usesBuild: true }, [], 1],
  ['may load the build in a way that cannot be read', { usesBuild: false, internals: [] }, [], 1],
  ['fails in development too', INNER, ['throws'], 1],
])('a test that fails in production and %s', (_, reach, inDevelopment, code) => {
  const outcomes = [outcome('development', reach, inDevelopment), outcome('production', reach, ['throws'])];
  const [development, production] = withoutOwnFailures(outcomes);
  expect(development).toBe(outcomes[0]);
  expect([production.code, production.uncounted?.length ?? 0]).toEqual([code, 1 - code]);
});
