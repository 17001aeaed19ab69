import path from 'node:path';
import type { Warning } from '../../../base/errors';
import { mergeConfig, usableEnvironment, type JestConfig } from './merge';
import { chosenConfig } from './user-config';
import { describeProject } from '../settings/describe';
import { RUN_SETTINGS, type RunSettings } from '../settings/run-settings';
import { rememberSetup } from '../settings/setup';

export interface TestRequest {
  root: string;
  /** Jest's `--config`. */
  config?: string;
  /** The other arguments for Jest. */
  args: string[];
  settings: RunSettings;
}

/** The arguments, with the value of `--env` made one that works. */
function withEnvironment(args: readonly string[], root: string): string[] {
  const isFlag = (arg = ''): boolean => /^--(env|testEnvironment|test-environment)$/.test(arg);
  return args.map((arg, at) => {
    if (isFlag(args[at - 1])) return usableEnvironment(arg, root);
    const [, flag, value = ''] = /^([^=]+)=(.*)$/.exec(arg) ?? [];
    return isFlag(flag) ? `${flag}=${usableEnvironment(value, root)}` : arg;
  });
}

/** Makes this process ready to run Jest, which must not have been loaded yet. */
export async function prepareJest(
  { root, config, args, settings }: TestRequest,
  warn: (warning: Warning) => void,
): Promise<{ config: JestConfig; args: string[] }> {
  process.env.NODE_ENV ??= 'test';
  process.env[RUN_SETTINGS] = JSON.stringify(settings);
  process.env.NODE_PATH = [process.env.NODE_PATH, path.join(__dirname, 'fallbacks')]
    .filter(Boolean)
    .join(path.delimiter);
  process.chdir(root);

  const setup = await describeProject(root, settings);
  rememberSetup(setup);
  if (setup.powerAssert)
    (await import('../../../features/assertions/power-assert/patterns')).parsePatterns(
      setup.project.options.assertPatterns,
    );
  return { config: await mergeConfig(root, await chosenConfig(root, config), warn), args: withEnvironment(args, root) };
}
