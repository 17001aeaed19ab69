import type { RollupOptions } from 'rollup';
import type { BuildResult } from './base/outputs';
import type { Config, InlineOptions } from './stages/project/options';
import type { PlanDescription } from './stages/plan/describe';
import type { Projects } from './stages/project';
import type { WatchEvent, Watcher } from './engine/watch/types';

export type { BuildResult, BuiltFile } from './base/outputs';
export type { HookConfig, HookOptions, RollupHook } from './stages/project/options/specs/hook-types';
export { CompileError, UserError, type Diagnostic, type Warning } from './base/errors';
export type { Config, InlineOptions, Options } from './stages/project/options';
export type { PluginList, UserPlugin } from './stages/project/options/specs/plugins';
export type { Asset, AssetGroup, AssetStep } from './stages/project/options/specs/styles';
export type { JobDescription, PlanDescription } from './stages/plan/describe';
export type { WatchEvent, Watcher } from './engine/watch/types';

// Config files import this module for `defineConfig`, so each function loads its own parts.

async function load(caller: string, options: InlineOptions): Promise<Projects> {
  const { validateOptions } = await import('./stages/project/options/validate');
  return (await import('./stages/project')).loadProjects(validateOptions(options, caller, { inline: true }));
}

/** Gives a config file its types. */
export function defineConfig(config: Config): Config {
  return config;
}

/** Builds the library once. It prints nothing, and rejects with a `UserError` when the build fails. */
export async function build(options: InlineOptions = {}): Promise<BuildResult> {
  const projects = await load('build()', options);
  const { buildProjects, afterBuild } = await import('./engine/build');
  const result = await buildProjects(projects);
  await afterBuild(projects, result);
  return result;
}

/** Builds now and on each change, until it is closed. Results and errors go to `listener`. */
export async function watch(options: InlineOptions = {}, listener?: (event: WatchEvent) => void): Promise<Watcher> {
  return (await import('./engine/watch')).watch(options, listener);
}

/** What a build would write, and why, as plain data. It compiles and writes nothing. */
export async function analyzePackage(cwd = '.', options: InlineOptions = {}): Promise<PlanDescription> {
  const [project] = await load('analyzePackage()', { ...options, cwd });
  const [{ makePlan }, { describePlan }] = await Promise.all([
    import('./stages/plan'),
    import('./stages/plan/describe'),
  ]);
  return describePlan(project, makePlan(project));
}

/** Compiles the sources, and gives a Rollup config for each output. A `rollup.config.js` can export the promise. */
export async function createRollupConfigs(cwd = '.', options: InlineOptions = {}): Promise<RollupOptions[]> {
  const projects = await load('createRollupConfigs()', { ...options, cwd });
  return (await import('./engine/build/rollup-configs')).rollupConfigs(projects);
}
