import { once } from 'node:events';
import type { NormalizedOutputOptions, Plugin } from 'rollup';
import type { Feature, JobContext } from '../../stages/bundle/job/context';
import { isBeforeEs2015 } from '../../stages/plan/levels';
import { optionOf } from '../../stages/project/options/defaults';
import { hasUserPlugins } from '../../stages/project/options/specs/plugins';
import type { Minified, MinifyRequest, MinifySettings } from './types';

/** A watcher that gives a build up need not wait for the chunk that a worker has begun. */
function unlessAborted<T>(work: Promise<T>, { signal, onceForAll }: JobContext): Promise<T> {
  if (!signal) return work;
  const aborted = onceForAll('minify:aborted', async (): Promise<never> => {
    if (!signal.aborted) await once(signal, 'abort');
    throw signal.reason;
  });
  return Promise.race([work, aborted]);
}

/** oxc writes ES2015 at the least, so older levels go to Terser whatever was asked for. */
function toolFor({ job, project: { options } }: JobContext): MinifySettings['tool'] {
  const asked = options.minifier ?? (options.bundler === 'rolldown' ? 'oxc' : optionOf(options, 'minifier'));
  return asked === 'oxc' && !isBeforeEs2015(job.level) ? 'oxc' : 'terser';
}

function settingsFor(context: JobContext, { format, sourcemap }: NormalizedOutputOptions): MinifySettings {
  return {
    tool: toolFor(context),
    scope: format === 'es' ? 'module' : format === 'cjs' ? 'commonjs' : 'script',
    level: context.job.level,
    sourcemap: Boolean(sourcemap),
    keepClassNames: optionOf(context.project.options, 'keepClassNames'),
    keepFunctionNames: Boolean(context.project.options.keepFunctionNames),
    // A project that asks for loose code counts bytes, in its other files too.
    isThorough: context.plan.jobs.some(({ level }) => level.loose),
  };
}

/** Work that is done ahead may fail quietly: the chunk that needs it meets the same failure, and tells of it. */
function ahead(work: (run: typeof import('./run')) => Promise<void>): Promise<void> {
  return import('./run').then(work).catch(() => {});
}

/** Minifies each chunk. It has tsdx's name under both minifiers, for hooks that look for it. */
function plugin(context: JobContext): Plugin | undefined {
  const { job, project, idle } = context;
  if (!job.minify) return undefined;
  const tool = toolFor(context);
  // Where the user's plugins run, a chunk often comes from the cache, and no minifier is needed.
  const isSureToRun = !hasUserPlugins(project.options);
  // Plugins are made while the compiler works, when this thread has time to spare.
  if (isSureToRun) void ahead(({ loadMinifier }) => loadMinifier(tool, context));
  const isOneChunk = job.entries.length === 1 && job.moduleSuffix === undefined;
  // Only Rollup renders without a turn of the event loop, at which the worker would be ended unused.
  const startsAhead = isSureToRun && isOneChunk && tool === 'terser' && context.linker === 'rollup';
  let starting: Promise<void> | undefined;
  return {
    name: 'terser',
    renderStart(output) {
      if (startsAhead) starting = ahead(({ startTerser }) => startTerser(settingsFor(context, output), context));
    },
    renderChunk(code, { fileName }, output) {
      const request: MinifyRequest = { code, ...settingsFor(context, output) };
      const run = async (): Promise<Minified> => (await import('./run')).runMinifier(request, context);
      const minified = context.memo(`minify:${job.entries[0]?.file}:${fileName}`, JSON.stringify(request), () =>
        unlessAborted(context.cached(request, run), context),
      );
      // A worker that is starting gets its chunk only while this thread is free.
      if (starting) void starting.then(idle);
      else idle();
      return minified;
    },
  };
}

export const minify: Feature = { plugins: { chunk: plugin } };
