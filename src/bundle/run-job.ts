import * as fs from 'node:fs/promises';
import path from 'node:path';
import {
  rollup,
  type OutputBundle,
  type OutputOptions,
  type Plugin,
  type RollupBuild,
  type RollupFsModule,
} from 'rollup';
import type { JobEntry } from '../plan/types';
import type { OutputFile } from '../write/types';
import type { JobContext } from './context';
import type { FinalConfig } from './hook';
import { onRollupLog, toUserError } from './rollup-logs';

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

const FINISHED = async (): Promise<void> => {};

/** Where an entry landed, which a hook may have changed. */
export interface BuiltEntry {
  entry: JobEntry;
  file: string;
  exports: string[];
  directives: string[];
}

export interface JobResult {
  files: OutputFile[];
  entries: BuiltEntry[];
  /** Runs the plugins' `writeBundle` hooks if the files have been written, and their `closeBundle` hooks in any case. */
  finish(written: boolean): Promise<void>;
}

/** Sorts what Rollup made of a job into files and entries. */
export function collect(
  { job }: JobContext,
  dir: string,
  output: OutputBundle,
  result: Omit<JobResult, 'finish'>,
): void {
  const unclaimed = [...job.entries];
  for (const item of Object.values(output)) {
    const file = path.resolve(dir, item.fileName);
    if (item.type === 'asset') {
      const kind = file.endsWith('.map') ? 'map' : file.endsWith('.css') ? 'style' : 'asset';
      result.files.push({ path: file, content: item.source, kind });
      continue;
    }
    const source = item.facadeModuleId?.replace(/\?commonjs-entry$/, '');
    const entry = item.isEntry
      ? (unclaimed.find((one) => one.file === file) ?? unclaimed.find((one) => one.source === source))
      : undefined;
    result.files.push({
      path: file,
      content: item.code,
      kind: entry ? 'entry' : 'chunk',
      executable: entry?.executable,
    });
    if (!entry) continue;
    unclaimed.splice(unclaimed.indexOf(entry), 1);
    const directives =
      /^(?:#!.*\n)?(?:\s*\/\*[^]*?\*\/|\s*\/\/.*)*\s*['"](use (?:client|server))['"]/.exec(item.code)?.slice(1) ?? [];
    result.entries.push({ entry, file, exports: item.exports, directives });
  }
}

/**
 * Links one job. Rollup is told to write, so that plugins see what they expect, but its files stay in memory, and the
 * `writeBundle` hooks wait until the whole build has been written.
 */
export async function runJob(context: JobContext, { output: outputs, ...input }: FinalConfig): Promise<JobResult> {
  let bundle: RollupBuild | undefined;
  let release: (written: boolean) => void = () => {};
  const released = new Promise<boolean>((resolve) => (release = resolve));
  const abandoned = new Error('The build was abandoned.');
  const writes: Promise<unknown>[] = [];
  let rendering = false;

  const result: JobResult = {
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
    bundle = await rollup({
      onLog: input.onwarn ? undefined : (level, log) => onRollupLog(context, level, log),
      cache: false,
      ...input,
      fs: heldFs,
    });
    for (const file of bundle.watchFiles) context.addInput(file);
    for (const output of outputs) await render(bundle, output);
    if (context.project.options.rollup) return result;
    // No plugin of ours waits for the files, so the module graph can go now.
    await result.finish(true);
    return { ...result, finish: FINISHED };
  } catch (error) {
    for (const file of (error as { watchFiles?: string[] } | undefined)?.watchFiles ?? []) context.addInput(file);
    await result.finish(false);
    throw toUserError(context, error);
  }
}
