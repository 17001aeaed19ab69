/** Where a build notes what it depends on. The cache and the watcher both go by this, and find the links on each path. */
export interface InputRecord<Context> {
  /** The outputs depend on a file's content, or on its absence. Rollup's modules and watch files are noted already. */
  addInput(file: string): void;
  /** The outputs depend on which files a folder holds. It need not exist. */
  addFolder(folder: string): void;
  /** Whether a file exists. Try every path through this. The answer is kept for the length of the build. */
  exists(file: string): boolean;
  /**
   * Call it before the user's code runs, such as a hook or a Babel or PostCSS config. No later build then takes this
   * one's outputs from the cache. Each of the user's modules that Node loads from then on, for whichever tool, is
   * watched, and is loaded afresh once it changes.
   */
  untracked(): void;
  /**
   * Runs a user's JavaScript or TypeScript module, and gives its default export. It implies `untracked`.
   * Under `watch`, the value stays the same until the module, a file that it loads or the project's config changes.
   */
  load(file: string): Promise<unknown>;
  /**
   * Calls `make` once a build. `watch` keeps the result until `input`, the config or anything that it read changes.
   * `make` must read and warn through the context that it is given: both are repeated whenever the result is reused.
   */
  reuse<T>(key: string, input: string, make: (context: Context) => Promise<T>): Promise<T>;
}
