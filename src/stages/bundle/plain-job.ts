import path from 'node:path';
import type { OutputOptions, Plugin, RollupBuild } from 'rollup';
import { relativeTo } from '../../base/paths';
import { collect, type JobResult } from './job-result';
import { link } from './link';
import { hooksOf } from './phases';
import type { PreparedJob } from './prepared-job';
import { lateBuildEnds, linkAndRecord, wouldLinkAlike, type RecordedGraph } from './replay';
import { toUserError } from './rollup-logs';

const lent = new WeakMap<PreparedJob, Promise<RecordedGraph>>();

/** Whichever job asks first links it. */
function graphOf(lender: PreparedJob): Promise<RecordedGraph> {
  const graph = lent.get(lender) ?? linkAndRecord(lender);
  lent.set(lender, graph);
  return graph;
}

/** In a borrowed graph, the entries have the lender's names. */
function ownFileNames({ job, config }: PreparedJob): OutputOptions['entryFileNames'] {
  const dir = config.output[0]?.dir ?? job.dir;
  const files = new Map(job.entries.map(({ source, file }) => [source, relativeTo(dir, file)]));
  return ({ facadeModuleId, name }) => files.get(facadeModuleId ?? '') ?? path.basename(name);
}

/** The graph that a job renders, and the options to render it with. */
async function graphFor(prepared: PreparedJob): Promise<[RollupBuild, OutputOptions]> {
  const { context, config, lender } = prepared;
  const plugins = config.plugins as Plugin[];
  const renderers = hooksOf(plugins, 'render');
  const output = { ...config.output[0], plugins: renderers };
  const graph = lender && (await graphOf(lender));
  if (graph && lender === prepared) return [graph.bundle, output];
  if (graph && (await wouldLinkAlike(prepared, graph))) {
    const borrowed = { entryFileNames: ownFileNames(prepared), plugins: [...lateBuildEnds(prepared), ...renderers] };
    return [graph.bundle, { ...output, ...borrowed }];
  }
  return [await link(context, { ...config, plugins: hooksOf(plugins, 'link') }), output];
}

/** Runs a job that has only our own plugins, none of which waits for its files to be written. */
export async function runPlainJob(prepared: PreparedJob): Promise<JobResult> {
  const { context } = prepared;
  try {
    const [bundle, output] = await graphFor(prepared);
    const made = await bundle.generate(output);
    const result: JobResult = { files: [], entries: [] };
    collect(context, output.dir ?? '', Object.fromEntries(made.output.map((item) => [item.fileName, item])), result);
    return result;
  } catch (error) {
    throw toUserError(context, error);
  }
}
