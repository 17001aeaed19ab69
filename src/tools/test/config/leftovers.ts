import type { Warning } from '../../../base/errors';
import { toList } from '../../../stages/project/options/specs/spec';
import { declares, findInstalled, readManifest } from '../../../stages/project/package-json';
import { ancestors } from '../../../base/paths';
import { isRecord } from '../../../base/read-text';
import { packageRootOf } from '../settings/setup';
import type { UserConfig } from './user-config';

const nameOf = (item: unknown): string => String(toList(item)[0]);

/** Drops what a config asks of packages that came with tsdx or dts-cli, and renames what Jest has renamed since. */
export function withoutLeftovers({ where, value }: UserConfig, warn: (warning: Warning) => void): UserConfig['value'] {
  const config = { ...value };
  const dropped: string[] = [];
  const root = packageRootOf(config.rootDir);

  // A ts-jest that the project or its workspace depends on is the project's choice, if it can run with this Jest.
  const isChosen = ancestors(root).some((folder) => declares(readManifest(folder), 'ts-jest'));
  const installed = isChosen ? findInstalled(root, 'ts-jest') : undefined;
  if (!installed || parseInt(readManifest(installed).version ?? '0', 10) < 29) {
    const isTsJest = (item: unknown): boolean => /(^|[\\/])ts-jest($|[\\/])/.test(nameOf(item));
    if (isTsJest(config.preset)) {
      dropped.push('the ts-jest preset');
      delete config.preset;
    }
    if (isRecord(config.transform) && Object.values(config.transform).some(isTsJest)) {
      dropped.push('the ts-jest transform');
      config.transform = Object.fromEntries(Object.entries(config.transform).filter(([, one]) => !isTsJest(one)));
    }
    if (isRecord(config.globals) && 'ts-jest' in config.globals) dropped.push('globals["ts-jest"]');
  }
  const isTypeahead = (item: unknown): boolean => nameOf(item).startsWith('jest-watch-typeahead');
  if (toList(config.watchPlugins).some(isTypeahead) && !findInstalled(root, 'jest-watch-typeahead')) {
    dropped.push('jest-watch-typeahead');
    config.watchPlugins = toList(config.watchPlugins).filter((item) => !isTypeahead(item));
  }
  if (dropped.length > 0) {
    warn({
      where,
      problem: `left out ${new Intl.ListFormat('en').format(dropped)}.`,
      remedy: "tsx-pack compiles tests itself, with the project's tsconfig. Remove that from the config.",
    });
  }

  if (config.testRunner === 'jest-jasmine2' && !findInstalled(root, 'jest-jasmine2')) {
    delete config.testRunner;
    warn({
      where,
      problem: 'the tests run on jest-circus, because the test runner jest-jasmine2 is not installed.',
      remedy: 'Install jest-jasmine2@30, or remove "testRunner".',
    });
  }

  const { testURL, timers, setupTestFrameworkScriptFile, ...rest } = config;
  if (testURL) rest.testEnvironmentOptions = { url: testURL, ...(config.testEnvironmentOptions as object) };
  if (timers && timers !== 'real') rest.fakeTimers ??= { enableGlobally: true, legacyFakeTimers: timers === 'legacy' };
  if (setupTestFrameworkScriptFile) rest.setupFilesAfterEnv ??= [setupTestFrameworkScriptFile];
  return rest;
}
