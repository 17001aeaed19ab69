import { once } from 'node:events';
import type { Plugin } from 'rollup';
import type { Feature, JobContext } from '../../stages/bundle/job/context';
import type { SyntaxLevel } from '../../stages/plan/types';
import { optionOf } from '../../stages/project/options/defaults';
import type { Minified, MinifyRequest } from './types';

/** oxc writes ES2015 at the least, so older levels go to Terser whatever was asked for. */
function suitsOxc(level: SyntaxLevel): boolean {
  return 'year' in level
    ? level.year >= 2015
    : !level.browsers.some((name) => /^(ie|ie_mob|op_mini|bb|android [2-4]\.)/.test(name));
}

/** A watcher that gives a build up need not wait for the chunk that a worker has begun. */
function unlessAborted<T>(work: Promise<T>, { signal, onceForAll }: JobContext): Promise<T> {
  if (!signal) return work;
  const aborted = onceForAll('minify:aborted', async (): Promise<never> => {
    if (!signal.aborted) await once(signal, 'abort');
    throw signal.reason;
  });
  return Promise.race([work, aborted]);
}

/** Minifies each chunk. It has tsdx's name under both minifiers, for hooks that look for it. */
function plugin(context: JobContext): Plugin | undefined {
  const { job, project, idle } = context;
  if (!job.minify) return undefined;
  return {
    name: 'terser',
    renderChunk(code, { fileName }, { format, sourcemap }) {
      const request: MinifyRequest = {
        code,
        tool: project.options.minifier === 'oxc' && suitsOxc(job.level) ? 'oxc' : 'terser',
        scope: format === 'es' ? 'module' : format === 'cjs' ? 'commonjs' : 'script',
        level: job.level,
        sourcemap: Boolean(sourcemap),
        keepClassNames: optionOf(project.options, 'keepClassNames'),
      };
      const run = async (): Promise<Minified> => (await import('./run')).runMinifier(request, context);
      const minified = context.memo(`minify:${job.entries[0]?.file}:${fileName}`, JSON.stringify(request), () =>
        unlessAborted(context.cached(request, run), context),
      );
      idle();
      return minified;
    },
  };
}

export const minify: Feature = { plugins: { chunk: plugin } };
