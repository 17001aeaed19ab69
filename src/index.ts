import type { BuildResult } from './build/types';
import type { Config, InlineOptions } from './options';

export type { BuildResult, BuiltFile } from './build/types';
export type { HookConfig, HookOptions, RollupHook } from './bundle/hook-types';
export { CompileError, UserError, type Diagnostic, type Warning } from './errors';
export type { Config, InlineOptions, Options } from './options';
export type { Asset, AssetGroup, AssetStep } from './options/specs/styles';

/** Gives a config file its types. */
export function defineConfig(config: Config): Config {
  return config;
}

/** Builds the library once. It prints nothing, and rejects with a `UserError` when the build fails. */
export async function build(options: InlineOptions = {}): Promise<BuildResult> {
  const { validateOptions } = await import('./options/validate');
  const { loadProjects } = await import('./project');
  const { buildProjects } = await import('./build');
  return buildProjects(await loadProjects(validateOptions(options, 'build()', { inline: true })));
}
