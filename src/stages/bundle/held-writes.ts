import * as fs from 'node:fs/promises';
import type { OutputBundle, OutputOptions, Plugin, RollupBuild, RollupFsModule } from 'rollup';

/** Only what Rollup asks for: some plugins hash all options, and fail on an async generator such as `fs.watch`. */
const USED_BY_ROLLUP = [
  ...(['appendFile', 'copyFile', 'mkdtemp', 'readdir', 'readFile', 'realpath'] as const),
  ...(['rename', 'rmdir', 'stat', 'lstat', 'unlink'] as const),
];

/**
 * Runs Rollup's `write` in two halves. Users' plugins expect `write`, and expect the files on disk in `writeBundle`. But
 * a build writes nothing until all its jobs have succeeded. So:
 *
 * 1. `start` lets `write` run up to the `writeBundle` hooks. Its files go nowhere, and are handed to the caller.
 * 2. The build writes the files of all jobs itself, or fails.
 * 3. `resume` lets the `writeBundle` hooks run, or `abandon` ends `write` without them.
 */
export class HeldWrites {
  /** True between the last `generateBundle` hook and the first `writeBundle` hook, when only Rollup itself writes. */
  #isRollupWriting = false;
  readonly #paused: { resume(): void; abandon(reason: Error): void }[] = [];
  readonly #writes: Promise<unknown>[] = [];

  /** For Rollup's `fs` option. Plugins get it as `this.fs`, and their own writes go through. */
  readonly fs = {
    ...Object.fromEntries(USED_BY_ROLLUP.map((name) => [name, fs[name]])),
    mkdir: (...args: Parameters<typeof fs.mkdir>) => (this.#isRollupWriting ? undefined : fs.mkdir(...args)),
    writeFile: (...args: Parameters<typeof fs.writeFile>) =>
      this.#isRollupWriting ? undefined : fs.writeFile(...args),
  } as unknown as RollupFsModule;

  /** Renders one output, and gives its folder and files. */
  start(bundle: RollupBuild, output: OutputOptions): Promise<{ dir: string; files: OutputBundle }> {
    return new Promise((onRendered, onFailed) => {
      const pause: Plugin = {
        name: 'hold-writes',
        generateBundle: { order: 'post', handler: () => void (this.#isRollupWriting = true) },
        writeBundle: {
          order: 'pre',
          sequential: true,
          handler: ({ dir = '' }, files) => {
            this.#isRollupWriting = false;
            onRendered({ dir, files });
            return new Promise<void>((resume, abandon) => this.#paused.push({ resume, abandon }));
          },
        },
      };
      const write = bundle.write({ ...output, plugins: [pause, output.plugins] });
      write.catch(onFailed);
      this.#writes.push(write);
    });
  }

  /** Runs the `writeBundle` hooks, and throws if one does. */
  async resume(): Promise<void> {
    for (const { resume } of this.#paused) resume();
    await Promise.all(this.#writes);
  }

  async abandon(): Promise<void> {
    for (const { abandon } of this.#paused) abandon(new Error('The build was abandoned.'));
    await Promise.allSettled(this.#writes);
  }
}
