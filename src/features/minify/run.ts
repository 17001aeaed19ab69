import type { Program } from 'estree';
import { parseAst } from 'rollup/parseAst';
import { UserError, messageOf } from '../../base/errors';
import type { BuildContext } from '../../stages/bundle/job/context';
import { HINT } from './hints';
import { surveyChunk } from './survey';
import type { TerserRunner } from './terser-runner';
import type { Minified, MinifyRequest, MinifySettings } from './types';

async function loadTerser({
  signal,
  onceForAll,
}: BuildContext): Promise<typeof import('./terser') & { runner: TerserRunner }> {
  const [terser, { TerserRunner }] = await Promise.all([import('./terser'), import('./terser-runner')]);
  return { ...terser, runner: onceForAll('terser', () => new TerserRunner(signal)) };
}

/** Loads a minifier before it is needed. */
export async function loadMinifier(tool: MinifySettings['tool'], context: BuildContext): Promise<void> {
  await (tool === 'oxc' ? import('./oxc') : loadTerser(context));
}

/** Starts the worker for a chunk that is about to be rendered, and settles once it is ready. */
export async function startTerser(settings: MinifySettings, context: BuildContext): Promise<void> {
  const { runner, optionsFor } = await loadTerser(context);
  await runner.startAhead(optionsFor(settings));
}

/** Minifies one chunk. oxc drops hints and has no careful mode, so chunks that need either go to Terser. */
export async function runMinifier(request: MinifyRequest, context: BuildContext): Promise<Minified> {
  let isOxc = request.tool === 'oxc';
  try {
    const survey = surveyChunk(parseAst(request.code, { allowReturnOutsideFunction: true }) as Program);
    isOxc &&= !survey.isFragile && !HINT.test(request.code);
    if (isOxc) return await (await import('./oxc')).minifyWithOxc(request, survey);
    const { minifyWithTerser, runner } = await loadTerser(context);
    return await minifyWithTerser(request, survey, runner);
  } catch (cause) {
    context.signal?.throwIfAborted();
    const remedy = `Try --minifier ${request.tool === 'oxc' ? 'terser' : 'oxc'}, or --no-minify.`;
    throw new UserError(isOxc ? 'oxc' : 'Terser', `could not minify: ${messageOf(cause)}`, remedy, { cause });
  }
}
