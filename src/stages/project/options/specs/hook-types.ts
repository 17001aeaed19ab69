import type { OutputOptions, Plugin, RollupOptions } from 'rollup';

/** A Rollup config with one output and a flat list of plugins. */
export interface HookConfig extends Omit<RollupOptions, 'output' | 'plugins'> {
  output: OutputOptions;
  plugins: Plugin[];
}

/** Which output a config is for. */
export interface HookOptions {
  /** The absolute path of the first entry's source. */
  input: string;
  /** Every entry of this config, by absolute paths. */
  entries: { source: string; file: string }[];
  /** `--name`, or else the package's name. */
  name: string;
  target: 'browser' | 'node';
  format: 'cjs' | 'esm' | 'umd' | 'iife' | 'amd' | 'system';
  /** Undefined where `process.env.NODE_ENV` is left to the consumer. */
  env?: 'development' | 'production';
  /** The `tsconfig` option, as it was given. */
  tsconfig?: string;
  extractErrors: boolean;
  minify: boolean;
  /** True for the first config of a build only: for what should be written once. */
  writeMeta: boolean;
  transpileOnly: boolean;
  /** The profile that is being built, if any. */
  profile?: string;
}

export type RollupHook = (config: HookConfig, options: HookOptions) => RollupOptions | Promise<RollupOptions>;
