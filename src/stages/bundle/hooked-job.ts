import * as fs from 'node:fs/promises';
import type { OutputOptions, Plugin, RollupBuild, RollupFsModule } from 'rollup';
import type { JobContext } from './job/context';
import type { FinalConfig } from './hook';
import { collect, type JobResult } from './job-result';
import { link } from './link';
import { toUserError } from './rollup-logs';

const ROLLUP_FS = [
  'appendFile',
  'copyFile',
  'mkdtemp',
  'readdir',
  'readFile',
  'realpath',
  'rename',
  'rmdir',
  'stat',
  'lstat',
  'unlink',
] as const;

/**
 * Runs a job whose config a hook has had. Rollup is told to write, so that plugins see what they expect, but its files stay in memory, and the
 * `writeBundle` hooks wait until the whole build has been written.
 */
export async function runHookedJob(
  context: JobContext,
  { output: outputs, ...input }: FinalConfig,
): Promise<JobResult> {
  let bundle: RollupBuild | undefined;
  let release: (written: boolean) => void = () => {};
  const released = new Promise<boolean>((resolve) => (release = resolve));
  const abandoned = new Error('The build was abandoned.');
  const writes: Promise<unknown>[] = [];
  let rendering = false;

  const result: Required<JobResult> = {
    files: [],
    entries: [],
    async finish(written) {
      release(written);
      try {
        await (written ? Promise.all(writes) : Promise.allSettled(writes));
        await bundle?.close();
      } catch (error) {
        if (written) throw toUserError(context, error);
      }
    },
  };
  const render = (linked: RollupBuild, output: OutputOptions): Promise<void> =>
    new Promise((resolve, reject) => {
      const gate: Plugin = {
        name: 'hold-writes',
        generateBundle: { order: 'post', handler: () => void (rendering = true) },
        writeBundle: {
          order: 'pre',
          sequential: true,
          async handler({ dir = '' }, files) {
            rendering = false;
            collect(context, dir, files, result);
            resolve();
            if (!(await released)) throw abandoned;
          },
        },
      };
      const write = linked.write({ ...output, plugins: [gate, output.plugins] });
      writes.push(write);
      write.catch(reject);
    });
  const heldFs = {
    // Only what Rollup asks for: some plugins hash all options, and fail on an async generator such as `fs.watch`.
    ...Object.fromEntries(ROLLUP_FS.map((name) => [name, fs[name]])),
    mkdir: (...args: Parameters<typeof fs.mkdir>) => (rendering ? undefined : fs.mkdir(...args)),
    writeFile: (...args: Parameters<typeof fs.writeFile>) => (rendering ? undefined : fs.writeFile(...args)),
  } as unknown as RollupFsModule;

  try {
    bundle = await link(context, { ...input, fs: heldFs });
    for (const output of outputs) await render(bundle, output);
    return result;
  } catch (error) {
    await result.finish(false);
    throw toUserError(context, error);
  }
}
