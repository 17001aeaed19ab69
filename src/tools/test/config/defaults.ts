import type { Config } from 'jest';
import { ownPath } from '../../../base/installation';
import { toPosix } from '../../../base/paths';
import { MEDIA_TYPES, STYLE_EXTENSIONS } from '../../../base/imported-files';

const escapeRegExp = (text: string): string => text.replace(/[.*+?^${}()|[\]\\]/g, '\\$&');

/** The same for every project: the resolver, transformer and environment read the project once they know `rootDir`. */
export function presetConfig(): Config {
  const transformer = require.resolve('../jest/transformer');
  const imported = [...STYLE_EXTENSIONS, ...Object.keys(MEDIA_TYPES)].map((extension) => extension.slice(1));
  return {
    resolver: require.resolve('../jest/resolver'),
    testEnvironment: require.resolve('../jest/environment'),
    transform: {
      '\\.([cm]?[jt]s|[jt]sx)$': transformer,
      [`\\.(${[...imported, ...imported.map((one) => one.toUpperCase())].join('|')})$`]: transformer,
    },
    // Any package may be an ES module, so the transformer sees all but those that cannot be.
    transformIgnorePatterns: [
      '/node_modules/.*\\.(cjs|json)$',
      '/node_modules/(@jest|jest-circus|jest-environment-[a-z]+|jsdom)/',
      `^${escapeRegExp(toPosix(ownPath('dist')))}/`,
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
