import type { Config } from 'jest';
import { ownPath } from '../../../base/installation';
import { toPosix } from '../../../base/paths';
import { MEDIA_TYPES, STYLE_EXTENSIONS } from '../../../base/imported-files';

export const escapeRegExp = (text: string): string => text.replace(/[.*+?^${}()|[\]\\]/g, '\\$&');

/** Our own files run in Jest's sandbox as they are. */
export const OWN_FILES = `^${escapeRegExp(toPosix(ownPath('dist')))}/`;

const CODE = '\\.([cm]?[jt]s|[jt]sx)$';
const TRANSFORMER = require.resolve('../jest/transformer');

/** An entry of `transform` that gives our transformer the code in some places. `places` is a pattern with `/`. */
export function claimForOurs(places: string): Record<string, string> {
  return { [`^(?=.*${places.replaceAll('/', '[\\\\/]')}).*${CODE}`]: TRANSFORMER };
}

/** The same for every project: the resolver, transformer and environment read the project once they know `rootDir`. */
export function presetConfig(): Config {
  const imported = [...STYLE_EXTENSIONS, ...Object.keys(MEDIA_TYPES)].map((extension) => extension.slice(1));
  return {
    resolver: require.resolve('../jest/resolver'),
    testEnvironment: require.resolve('../jest/environment'),
    setupFilesAfterEnv: [require.resolve('../jest/old-matchers'), require.resolve('../jest/old-snapshots')],
    transform: {
      [CODE]: TRANSFORMER,
      [`\\.(${[...imported, ...imported.map((one) => one.toUpperCase())].join('|')})$`]: TRANSFORMER,
    },
    // Any package may be an ES module, so the transformer sees all but those that cannot be.
    transformIgnorePatterns: [
      '/node_modules/.*\\.(cjs|json)$',
      '/node_modules/(@jest|jest-circus|jest-environment-[a-z]+|jsdom)/',
      OWN_FILES,
    ],
    testPathIgnorePatterns: ['/node_modules/', '<rootDir>/dist/', '\\.d\\.[cm]?ts$'],
    watchPathIgnorePatterns: ['<rootDir>/dist/'],
    collectCoverageFrom: [
      'src/**/*.{ts,tsx,mts,cts,js,jsx,mjs,cjs}',
      '!**/*.d.{ts,mts,cts}',
      '!**/*.{stories,story,test-d,bench}.*',
    ],
  };
}
