import { createRequire } from 'node:module';

/** Our copy of an environment. Neither need be within the project's reach, and the one for Node is Jest's own. */
export function ownEnvironment(name: 'jsdom' | 'node'): string {
  if (name === 'jsdom') return require.resolve('jest-environment-jsdom');
  return ['jest-cli', 'jest-config', 'jest-environment-node'].reduce(
    (from, next) => createRequire(from).resolve(next),
    require.resolve('jest'),
  );
}
