import path from 'node:path';
import type { OutputBundle } from 'rollup';
import type { JobEntry } from '../plan/types';
import type { OutputFile } from '../../base/outputs';
import type { JobContext } from './job/context';
import { directivesIn, entrySource } from './job/directive';

/** Where an entry landed, which a hook may have changed. */
export interface BuiltEntry {
  entry: JobEntry;
  file: string;
  exports: string[];
  /** Each with its quotes. */
  directives: string[];
}

export interface JobResult {
  files: OutputFile[];
  entries: BuiltEntry[];
  /** Why Rollup linked it, where Rolldown was asked for. */
  whyRollup?: string;
  /** Runs the plugins' `writeBundle` hooks if the files have been written, and their `closeBundle` hooks in any case. */
  finish?(written: boolean): Promise<void>;
}

/** Sorts what Rollup made of a job into files and entries. */
export function collect({ job }: JobContext, dir: string, output: OutputBundle, result: JobResult): void {
  const unclaimed = [...job.entries];
  for (const item of Object.values(output)) {
    const file = path.resolve(dir, item.fileName);
    if (item.type === 'asset') {
      const kind = file.endsWith('.map') ? 'map' : file.endsWith('.css') ? 'style' : 'asset';
      result.files.push({ path: file, content: item.source, kind });
      continue;
    }
    const source = entrySource(item.facadeModuleId);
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
    const directives = directivesIn(item.code).map(({ text }) => text);
    result.entries.push({ entry, file, exports: item.exports, directives });
  }
}
