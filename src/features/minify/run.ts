import type { Program } from 'estree';
import { parseAst } from 'rollup/parseAst';
import { UserError, messageOf } from '../../base/errors';
import type { BuildContext } from '../../stages/bundle/job/context';
import { isBeforeEs2015 } from '../../stages/plan/levels';
import { HINT } from './hints';
import { surveyChunk, type Survey } from './survey';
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

/** The one minifier that can take a chunk, if the other cannot. oxc drops hints, and writes ES2015 at the least. */
function onlyTool({ code, level }: MinifyRequest, survey: Survey): MinifySettings['tool'] | undefined {
  if (HINT.test(code) || isBeforeEs2015(level)) return 'terser';
  return survey.hasRawEscape ? 'oxc' : survey.isFragile ? 'terser' : undefined;
}

/** Minifies one chunk. */
export async function runMinifier(request: MinifyRequest, context: BuildContext): Promise<Minified> {
  let needed: MinifySettings['tool'] | undefined;
  try {
    const survey = surveyChunk(parseAst(request.code, { allowReturnOutsideFunction: true }) as Program);
    needed = onlyTool(request, survey);
    if ((needed ?? request.tool) === 'oxc') return await (await import('./oxc')).minifyWithOxc(request, survey);
    const { minifyWithTerser, runner } = await loadTerser(context);
    return await minifyWithTerser(request, survey, runner);
  } catch (cause) {
    context.signal?.throwIfAborted();
    const [name, other] = (needed ?? request.tool) === 'oxc' ? ['oxc', 'terser'] : ['Terser', 'oxc'];
    const remedy = needed
      ? `Only ${name} can take this file, so build with --no-minify.`
      : `Try --minifier ${other}, or --no-minify.`;
    throw new UserError(name, `could not minify: ${messageOf(cause)}`, remedy, { cause });
  }
}
