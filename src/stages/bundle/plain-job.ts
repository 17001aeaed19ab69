import path from 'node:path';
import type { ModuleInfo, OutputOptions, Plugin, RollupBuild } from 'rollup';
import { relativeTo } from '../../base/paths';
import type { PreparedJob } from './index';
import { collect, type JobResult } from './job-result';
import { link } from './link';
import { toUserError } from './rollup-logs';
import { canRender, hooksOf } from './job/shared-graph';

interface Graph {
  bundle: RollupBuild;
  modules: ModuleInfo[];
}

async function linkGraph({ context, config }: PreparedJob): Promise<Graph> {
  const modules: ModuleInfo[] = [];
  const survey: Plugin = {
    name: 'survey',
    buildEnd() {
      for (const id of this.getModuleIds()) modules.push(this.getModuleInfo(id) as ModuleInfo);
    },
  };
  const plugins = [...hooksOf(config.plugins as Plugin[], 'link'), survey];
  return { modules, bundle: await link(context, { ...config, plugins }) };
}

/** The graph that a job renders, and the names to give its entries if another job linked it. */
async function graphFor(prepared: PreparedJob): Promise<[Graph, OutputOptions]> {
  const { job, context, owner } = prepared;
  const shared = owner && (await context.once(`graph:${context.plan.jobs.indexOf(owner.job)}`, () => linkGraph(owner)));
  if (shared && owner === prepared) return [shared, {}];
  if (!shared || !canRender(context.project.root, shared.modules, job)) return [await linkGraph(prepared), {}];
  const dir = prepared.config.output[0]?.dir ?? job.dir;
  const files = new Map(job.entries.map(({ source, file }) => [source, relativeTo(dir, file)]));
  return [
    shared,
    { entryFileNames: ({ facadeModuleId, name }) => files.get(facadeModuleId ?? '') ?? path.basename(name) },
  ];
}

/** Runs a job that has only our own plugins, none of which waits for its files to be written. */
export async function runPlainJob(prepared: PreparedJob): Promise<JobResult> {
  const { context, config } = prepared;
  const [output = {}] = config.output;
  try {
    const [{ bundle }, names] = await graphFor(prepared);
    const made = await bundle.generate({ ...output, ...names, plugins: hooksOf(config.plugins as Plugin[], 'render') });
    const result: JobResult = { files: [], entries: [] };
    collect(context, output.dir ?? '', Object.fromEntries(made.output.map((item) => [item.fileName, item])), result);
    return result;
  } catch (error) {
    throw toUserError(context, error);
  }
}
