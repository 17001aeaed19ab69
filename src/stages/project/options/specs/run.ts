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
    cacheDir: text('Folder of the cache', { default: 'node_modules/.cache/tsx-pack' }),
    silent: toggle('Print errors only'),
    raw: toggle('Show sizes in exact bytes'),
  }),
  brotli: toggle('Show brotli sizes too'),
};

export const invocationSpecs: Specs<InvocationOptions> = {
  cwd: text('Folder of the project', { flagOnly: true }),
  config: text('Path of the config file', { short: 'c', flagOnly: true }),
  profile: { schema: oneOrMany(string), flag: 'list', flagOnly: true, help: 'Profiles to build, or all' },
};
