import type { Plugin } from 'rollup';
import { UserError, messageOf } from '../../base/errors';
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

async function run(request: MinifyRequest): Promise<Minified> {
  const isOxc = request.tool === 'oxc';
  try {
    return await (isOxc ? (await import('./oxc')).minifyWithOxc : (await import('./terser')).minifyWithTerser)(request);
  } catch (cause) {
    const remedy = `Try --minifier ${isOxc ? 'terser' : 'oxc'}, or --no-minify.`;
    throw new UserError(isOxc ? 'oxc' : 'Terser', `could not minify: ${messageOf(cause)}`, remedy, { cause });
  }
}

/** Minifies each chunk. It has tsdx's name under both minifiers, for hooks that look for it. */
function plugin(context: JobContext): Plugin | undefined {
  const { job, project, idle } = context;
  if (!job.minify) return undefined;
  return {
    name: 'terser',
    renderChunk(code, _chunk, { format, sourcemap }) {
      const request: MinifyRequest = {
        code,
        tool: project.options.minifier === 'oxc' && suitsOxc(job.level) ? 'oxc' : 'terser',
        scope: format === 'es' ? 'module' : format === 'cjs' ? 'commonjs' : 'script',
        level: job.level,
        sourcemap: Boolean(sourcemap),
        keepClassNames: optionOf(project.options, 'keepClassNames'),
      };
      const minified = context.cached(request, () => run(request));
      idle();
      return minified;
    },
  };
}

export const minify: Feature = { plugins: { chunk: plugin } };
