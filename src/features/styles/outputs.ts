import type { BuildContext } from '../../stages/bundle/job/context';
import type { Job } from '../../stages/plan/types';
import type { OutputFile } from '../../base/outputs';
import { defaultStylesheet, promisedStylesheets, stemOf, type Target } from './targets';

/** What the jobs found. */
export interface Imports {
  /** The ids of the stylesheets that each entry's source leads to, in order. */
  byJob: Map<Job, Map<string, string[]>>;
  /** Whether a hook's plugin has taken a stylesheet. */
  foreign: boolean;
}

/** The stylesheets of some entries, in the order of the plan, whichever job ran first. */
function sheetsOf({ plan }: BuildContext, { byJob }: Imports, wanted: (source: string) => boolean): string[] {
  const lists = plan.jobs.flatMap((job) => [...(byJob.get(job) ?? [])]);
  return [...new Set(lists.flatMap(([source, ids]) => (wanted(source) ? ids : [])))];
}

/** The stylesheets that go into each file. */
function distribute(context: BuildContext, imports: Imports, targets: readonly Target[]): Map<string, string[]> {
  const { project, plan } = context;
  const all = sheetsOf(context, imports, () => true);
  const entries = [...plan.switches, ...plan.jobs.flatMap((job) => job.entries)];
  const files = new Map<string, string[]>();
  const unclaimed = targets.filter(({ file, field, source }) => {
    const beside = entries.filter((entry) => stemOf(entry.file) === stemOf(file));
    const ofEntry = sheetsOf(context, imports, (one) => beside.some((entry) => entry.source === one));
    if (source && !all.includes(source) && !imports.foreign) files.set(file, [source, ...ofEntry]);
    else if (targets.length > 1 && field !== 'style' && ofEntry.length > 0) files.set(file, ofEntry);
    return !files.has(file);
  });
  const whole = unclaimed.find(({ field, source }) => field === 'style' || !source) ?? unclaimed[0];
  // A file that nothing goes into is left to the check of package.json's promises.
  for (const { file, source } of unclaimed) {
    if (all.length > 0 && whole && stemOf(file) === stemOf(whole.file)) files.set(file, all);
    else if (source && !imports.foreign) files.set(file, [source]);
  }
  for (const source of project.options.cssPerEntry ? new Set(entries.map((entry) => entry.source)) : []) {
    const ofEntry = sheetsOf(context, imports, (one) => one === source);
    const file = `${stemOf(entries.find((entry) => entry.source === source)?.file ?? '')}.css`;
    if (ofEntry.length > 0 && !files.has(file)) files.set(file, ofEntry);
  }
  const placed = new Set([...files.values()].flat());
  if (!all.every((id) => placed.has(id))) {
    const file = defaultStylesheet(context);
    files.set(file, [...new Set([...(files.get(file) ?? []), ...all])]);
  }
  return files;
}

/** The CSS files of a build, made once from what all its jobs imported. */
export async function styleOutputs(context: BuildContext, imports: Imports): Promise<OutputFile[]> {
  const { pkg, options } = context.project;
  const assets = options.assets ? await (await import('../assets')).assetOutputs(context) : [];
  const targets = promisedStylesheets(context).filter(({ file }) => !assets.some((asset) => asset.path === file));
  const files: OutputFile[] = [];
  for (const [target, ids] of distribute(context, imports, targets)) {
    const [{ stylesheetFiles }, { withComposed }] = await Promise.all([import('./render'), import('./sheet')]);
    const complete = await Promise.all(ids.map((id) => withComposed(context, id)));
    files.push(...(await stylesheetFiles(context, [...new Set(complete.flat())], target)));
  }
  if (files.length > 0 && pkg.sideEffects === false) {
    context.warn({
      where: 'package.json',
      problem: '"sideEffects": false lets webpack drop a consumer\'s import of the stylesheet.',
      remedy: 'Make it ["*.css"].',
    });
  }
  return files;
}
