import path from 'node:path';
import type { Warning } from '../../../base/errors';
import { enterProject } from '../settings/enter';
import type { TestRequest } from '../settings/run-settings';
import { mergeConfig, usableEnvironment } from './merge';
import { withUsableNotify, type JestRun } from './notify';
import { chosenConfig } from './user-config';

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
export async function prepareJest(request: TestRequest, warn: (warning: Warning) => void): Promise<JestRun> {
  const { root, args } = request;
  process.env.NODE_PATH = [process.env.NODE_PATH, path.join(__dirname, 'fallbacks')]
    .filter(Boolean)
    .join(path.delimiter);
  await enterProject(request);
  const config = await mergeConfig(root, await chosenConfig(root, request.config), warn);
  return withUsableNotify({ config, args: withEnvironment(args, root) }, warn);
}
