import { parse } from 'acorn';
import type { Node } from 'estree';
import { parseAst } from 'rollup/parseAst';
import { childrenOf } from '../../base/ast';
import { isTypeScript } from '../../base/file-kinds';
import { readSource } from '../../base/limits';
import type { OutputFile } from '../../base/outputs';
import { prepareJobs, runJobs, type JobResult } from '../../stages/bundle';
import type { JobContext } from '../../stages/bundle/job/context';
import { isStandalone } from '../../stages/bundle/job/externals';
import type { Job } from '../../stages/plan/types';
import type { Project } from '../../stages/project';
import type { RollupHook } from '../../stages/project/options/specs/hook-types';
import { homeOf, placeOf } from './places';

// A script is built by a job of its own, and shares no chunk with the library. It runs in another thread or process
// anyway, and so it works where a consumer's bundler copies it as one file, and beside UMD, which has no chunks.

/**
 * Whether a file is JavaScript that imports and exports nothing, and needs no rewriting. It is copied: its top-level
 * names may be globals for others, as under `importScripts`, and a build would drop them.
 */
export function isPlainScript({ project, addInput }: JobContext, file: string): boolean {
  if (!file.endsWith('.js')) return false;
  addInput(file);
  const text = readSource(project.root, file);
  const defined = Object.keys(project.options.define ?? {}).map((key) => key.replace(/^@/, ''));
  if (/\b(import|require|exports|__DEV__|NODE_ENV)\b/.test(text) || defined.some((key) => text.includes(key)))
    return false;
  try {
    parse(text, { ecmaVersion: 'latest' });
    return true;
  } catch {
    return false;
  }
}

async function hasTopLevelAwait({ project, compilation }: JobContext, source: string): Promise<boolean> {
  const code = isTypeScript(source) ? (await compilation.module(source))?.text : readSource(project.root, source);
  if (!code?.includes('await')) return false;
  try {
    const nodes: Node[] = [parseAst(code, { jsx: true })];
    for (const node of nodes)
      if (!node.type.includes('Function')) for (const child of childrenOf(node)) nodes.push(child);
    return nodes.some((node) => node.type === 'AwaitExpression' || (node.type === 'ForOfStatement' && node.await));
  } catch {
    // Its job says what is wrong with it.
    return false;
  }
}

/** The settings of the job that points at a script, as far as they suit a file that is loaded by its URL. */
function settingsFor(job: Job, needsModule: boolean): Job {
  const format = needsModule ? 'esm' : job.format === 'amd' || job.format === 'system' ? 'iife' : job.format;
  return {
    ...job,
    ...(format !== job.format && {
      format,
      formatName: format === 'esm' && isStandalone(job) ? 'esm-browser' : format,
    }),
    // A worker has none of the page's globals, and no stylesheet is linked for it.
    ...(isStandalone(job) && { bundle: 'all' }),
    css: 'inline',
    keepsJsx: undefined,
    moduleSuffix: undefined,
    entries: [],
    dir: '',
    chunkFileNames: '',
    globalName: 'script',
  };
}

/** `.js` where Node reads that as the script's format. Otherwise the name says what it is. */
function suffixOf({ project, plan, job }: JobContext, settings: Job): string {
  const isModule = project.pkg.type === 'module';
  const extension =
    settings.format === 'esm' && !isModule ? '.mjs' : settings.format === 'cjs' && isModule ? '.cjs' : '.js';
  const keyOf = (one: Job): string => JSON.stringify(settingsFor(one, false));
  const wordsOf = ({ formatName, env }: Job): string[] =>
    [/^(esm|cjs)$/.test(formatName) ? [] : formatName, env ?? []].flat();
  const alike = plan.jobs.filter((one) => one.formatName === job.formatName && one.env === job.env).map(keyOf);
  const rank = [...new Set(alike)].indexOf(keyOf(job));
  const words = [
    ...(project.profile === undefined ? [] : [project.profile.replace(/\W/g, '-')]),
    ...(settings.format === job.format ? [] : [job.format]),
    ...wordsOf(job),
    ...(rank > 0 ? [rank + 1] : []),
  ];
  return [...new Set(words)].map((word) => `.${word}`).join('') + extension;
}

/** The hook's plugins are needed for the script's modules too, but its ideas of input and output are for the library. */
function withOwnFiles(project: Project): Project {
  const { rollup } = project.options;
  if (!rollup) return project;
  const hook: RollupHook = async (config, options) => {
    const { input, output } = config;
    return { ...(await rollup({ ...config, output: { ...output } }, { ...options, writeMeta: false })), input, output };
  };
  return { ...project, options: { ...project.options, rollup: hook } };
}

async function build(context: JobContext, job: Job): Promise<OutputFile[]> {
  const { project, plan, compilation, signal } = context;
  const results = new Map<Job, JobResult>();
  try {
    await runJobs(
      await prepareJobs({ ...context, project: withOwnFiles(project), plan: { ...plan, jobs: [job] } }),
      results,
      { signal },
    );
  } finally {
    await results.get(job)?.finish?.(false);
    // No entry imports a script, so the compiler has only now seen it.
    for (const file of (await compilation.results()).files) context.addInput(file);
  }
  await compilation.checked();
  return (results.get(job)?.files ?? []).map((file) =>
    file.kind === 'entry' ? { ...file, kind: 'chunk', executable: String(file.content).startsWith('#!') } : file,
  );
}

/** Gives a function that has a script built after the other jobs, and returns the path of its output. */
export async function shipScript(context: JobContext, source: string): Promise<() => string> {
  const { job, plan } = context;
  /** The job of the plan that each script's job stems from, and that plan. */
  const origins = context.once('urls:origins', () => new Map<Job, JobContext>());
  const origin = origins.get(job) ?? context;
  const entries = [
    job,
    origin.job,
    ...origin.plan.jobs.filter(({ format, env }) => format === job.format && env === job.env),
  ].flatMap((one) => one.entries);
  const entry = entries.find((one) => one.source === source);
  if (entry) return () => entry.file;

  const settings = settingsFor(origin.job, origin.job.format !== 'esm' && (await hasTopLevelAwait(context, source)));
  const suffix = suffixOf(origin, settings);
  const stem = placeOf(origin, source).replace(/\.\w+$/, '');
  // Beside `worker.ts` there may be a `worker.mts`, or an entry that is built under that name.
  const owners = context.once(
    'urls:owners',
    () => new Map(plan.jobs.flatMap((one) => one.entries.map(({ file }) => [file, '']))),
  );
  const isTaken = (file: string): boolean => file === source || (owners.get(file) ?? source) !== source;
  const isMirrored = origin.job.moduleSuffix !== undefined;
  const file = isMirrored || isTaken(stem + suffix) ? `${stem}.script${suffix}` : stem + suffix;
  owners.set(file, source);

  const dir = homeOf(origin);
  const own: Job = {
    ...settings,
    dir,
    entries: [{ source, file, field: 'new URL()', internal: true }],
    chunkFileNames: `[name]-[hash]${suffix}`,
  };
  origins.set(own, origin);
  return () => {
    context.once(`urls:script:${file}`, () => context.onFinish(() => build(origin, own)));
    return file;
  };
}
