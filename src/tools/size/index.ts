import path from 'node:path';
import { currentBuild } from '../shared/current-build';
import { UserError } from '../../base/errors';
import type { InlineOptions } from '../../stages/project/options';
import { isFile, relativeTo, statOf } from '../../base/paths';
import { readText } from '../../base/read-text';
import { UserFile } from '../../base/user-file';
import { saveUserFile } from '../../stages/write/stored';
import { applyBudgets, parseLimit, readBudgets } from './budgets';
import { measureEntry } from './measure/entry-cost';
import { entriesOf, measureFiles } from './measure/outputs';
import { formatSnapshot, readSnapshot, snapshotFile } from './snapshot';
import { GENERATOR, treemapPage } from './treemap/page';
import type { EntryCost, SizeResult } from './measure/types';

export interface SizeSettings {
  /** Whether the outputs may be built first. */
  build?: boolean;
  limit?: string;
  update?: boolean;
  /** Where to write the treemap, relative to the project. */
  html?: string;
}

/** Builds if need be, measures, and holds the sizes against the budgets and the snapshot. */
export async function measurePackage(inline: InlineOptions, settings: SizeSettings = {}): Promise<SizeResult> {
  if (settings.limit !== undefined) parseLimit(settings.limit, '--limit');
  const build = await currentBuild(inline, settings.build);
  const { project, plan } = build;
  const { root, pkg, options } = project;
  if (!plan) throw build.unplanned;
  const limits = readBudgets(options.size ?? {}, settings.limit);
  const stored = snapshotFile(project);
  // Read before measuring, so that a change in the meantime is never overwritten.
  const toUpdate = settings.update ? new UserFile(root, stored) : undefined;
  const snapshot = readSnapshot(root, stored);
  const page = settings.html === undefined ? undefined : path.resolve(root, settings.html);
  if (page && statOf(page) && !(isFile(page) && readText(page).includes(GENERATOR))) {
    throw new UserError(relativeTo(root, page), 'exists, and is not a treemap of ours.', 'Give --html another path.');
  }

  const files = await measureFiles(build, plan, page !== undefined);
  const entries: EntryCost[] = [];
  for (const entry of entriesOf(project, plan)) entries.push(await measureEntry(project, entry, page !== undefined));
  const name = pkg.name ?? path.basename(root);
  const budgets = applyBudgets(limits, { files, entries }, name);

  const written: string[] = [];
  const write = async (file: UserFile, text: string): Promise<void> => {
    await saveUserFile(file, text);
    written.push(relativeTo(root, file.path));
  };
  if (toUpdate) await write(toUpdate, formatSnapshot({ files, entries }));
  if (page) await write(new UserFile(root, page), treemapPage(name, { files, entries }));
  const warnings = build.stale ? [build.stale] : [];
  return {
    name,
    ok: budgets.every(({ ok }) => ok),
    files,
    entries,
    budgets,
    snapshot,
    written,
    warnings,
    notes: build.notes ?? [],
  };
}
