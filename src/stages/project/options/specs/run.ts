import { keepingOutputs, oneOrMany, string, text, toggle, type Specs } from './spec';

/** How a build runs and reports. */
export interface RunOptions {
  clean?: boolean;
  cache?: boolean;
  cacheDir?: string;
  silent?: boolean;
  raw?: boolean;
  brotli?: boolean;
}

/** What chooses the project and its config, and so cannot stand in the config. */
export interface InvocationOptions {
  cwd?: string;
  config?: string;
  profile?: string | string[];
}

export const runSpecs: Specs<RunOptions> = {
  ...keepingOutputs({
    clean: toggle('Remove stale files from the output folder', { default: true }),
    cache: toggle('Reuse the results of earlier builds', { default: true }),
    cacheDir: text('The folder for the cache', { default: 'node_modules/.cache/tsx-pack' }),
    silent: toggle('Print errors only'),
    raw: toggle('Show sizes in exact bytes'),
  }),
  brotli: toggle('Show brotli sizes too'),
};

export const invocationSpecs: Specs<InvocationOptions> = {
  cwd: text("The project's folder", { flagOnly: true, unset: 'the current folder' }),
  config: text('The config file', { short: 'c', flagOnly: true, unset: 'tsx-pack.config.*, if there is one' }),
  profile: {
    schema: oneOrMany(string),
    flag: 'list',
    flagOnly: true,
    help: 'The profiles to build, or all',
    unset: 'none',
  },
};
