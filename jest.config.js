const shared = {
  roots: ['<rootDir>/test'],
  transform: { '\\.ts$': 'babel-jest' },
  setupFilesAfterEnv: ['<rootDir>/test/support/setup.ts'],
};

/** These need no network either, but would take `npm test` past eight minutes on two cores. */
const SLOW = [
  'engine/cache/cache',
  'features/mangle/mangle',
  'libraries',
  'stages/bundle/kept-meaning',
  'stages/bundle/rolldown',
  'stages/declare/shapes',
  'stages/plan/outputs',
  'stages/write/faults',
  'tools/compare/against',
  'tools/lint/lint',
  'tools/migrate/real-packages',
  'tools/test/jest',
  'tools/test/vitest',
].map((name) => `/test/${name}.test.ts`);

/** The tests of what built code does. They run a second time, with every build linked by Rolldown. */
const BEHAVIOUR = [
  'features/{attributes,plugins,urls}/*',
  'features/assertions/{extract-errors,power-assert,strip-asserts}',
  'features/{minify,styles}/meaning',
  'features/styles/styles',
  'libraries',
  'stages/bundle/!(hooks|loose|rolldown|shared-graph)',
].map((name) => `**/test/${name}.test.ts`);

module.exports = {
  // Tests spend their time waiting for child processes, so one worker a core keeps every core busy.
  maxWorkers: '100%',
  projects: [
    {
      ...shared,
      displayName: 'quick',
      testMatch: ['**/*.test.ts'],
      testPathIgnorePatterns: ['/test/(installed|windows)/', ...SLOW],
    },
    { ...shared, displayName: 'slow', testMatch: SLOW.map((file) => `**${file}`) },
    {
      ...shared,
      displayName: 'rolldown',
      testMatch: BEHAVIOUR,
      setupFiles: ['<rootDir>/test/support/with-rolldown.ts'],
    },
    {
      ...shared,
      displayName: 'installed',
      testMatch: ['**/test/installed/**/*.test.ts'],
      globalSetup: '<rootDir>/test/installed/global-setup.ts',
      globalTeardown: '<rootDir>/test/installed/global-teardown.ts',
    },
    {
      ...shared,
      displayName: 'windows',
      testMatch: ['**/test/windows/*.test.ts'],
      globalSetup: '<rootDir>/test/windows/global-setup.ts',
      globalTeardown: '<rootDir>/test/windows/global-teardown.ts',
    },
  ],
};
