import path from 'node:path';
import { UserError, messageOf } from '../../../base/errors';
import { isFile, toPosix } from '../../../base/paths';
import { isRecord } from '../../../base/read-text';
import { toList } from '../../../stages/project/options/specs/spec';
import { enterProject } from '../settings/enter';
import type { TestRequest } from '../settings/run-settings';
import { importVitest, vitestVersion } from './installed';
import { createPlugin } from './plugin';
import { projectsPlugin } from './projects';
import type { Options, ViteConfig, VitestApi } from './types';

export interface VitestRun {
  api: VitestApi;
  filters: string[];
  options: Options;
  vite: ViteConfig;
}

/** The arguments, read as Vitest's own command reads them. As under Jest, the tests run once unless asked to watch. */
function readArguments(api: VitestApi, args: readonly string[]): Pick<VitestRun, 'filters' | 'options'> {
  const { filter, options: parsed } = api.parseCLI(['vitest', ...args]);
  const { exclude, ...options } = parsed;
  if (exclude) options.cliExclude = toList(exclude);
  if (filter.some((one) => one.includes(':'))) options.includeTaskLocation ??= true;
  if (isRecord(options.typecheck) && options.typecheck.only) options.typecheck.enabled ??= true;
  const watch = Boolean(options.watch ?? options.ui ?? options.standalone) && !options.run;
  return {
    filters: filter.map((one) => toPosix(one).replace(/^\.\//, '')),
    options: { ...options, watch, run: !watch },
  };
}

/** Makes this process ready to run the project's own Vitest. */
export async function prepareVitest(request: TestRequest): Promise<VitestRun> {
  const { root, config, args } = request;
  const major = vitestVersion(root);
  if (config !== undefined && !isFile(path.resolve(root, config))) {
    throw new UserError(config, 'not found.', 'Mend the path of the Vitest config.');
  }
  await enterProject(request);
  Object.assign(process.env, { TEST: 'true', VITEST: 'true' });
  const api = await importVitest(root);
  const { filters, options } = await starting(async () => readArguments(api, args));
  const vite = { plugins: [createPlugin(), projectsPlugin(root, major)] };
  return { api, filters, options: { ...options, ...(config !== undefined && { config }) }, vite };
}

/** What stops Vitest from starting is in the flags or in the config. */
export async function starting<T>(start: () => Promise<T>): Promise<T> {
  try {
    return await start();
  } catch (cause) {
    if (cause instanceof UserError) throw cause;
    const reasons = [cause, ...(cause instanceof AggregateError ? cause.errors : [])].map(messageOf).join('\n');
    throw new UserError('Vitest', `could not start: ${reasons}`, 'Mend its config or its flags.', { cause });
  }
}

export async function runVitest(request: TestRequest): Promise<void> {
  const { api, filters, options, vite } = await prepareVitest(request);
  const vitest = await starting(() => api.startVitest('test', filters, options, vite));
  // Under watch, Vitest ends the process, with the last run's exit code.
  await (vitest.shouldKeepServer() ? new Promise(() => {}) : vitest.exit());
}
