import type { Program } from 'estree';
import { parseAst } from 'rollup/parseAst';
import { UserError, messageOf } from '../../base/errors';
import type { BuildContext } from '../../stages/bundle/job/context';
import { HINT } from './hints';
import { surveyChunk } from './survey';
import type { Minified, MinifyRequest } from './types';

/** Minifies one chunk. oxc drops hints and has no careful mode, so chunks that need either go to Terser. */
export async function runMinifier(request: MinifyRequest, { signal, onceForAll }: BuildContext): Promise<Minified> {
  let isOxc = request.tool === 'oxc';
  try {
    const survey = surveyChunk(parseAst(request.code, { allowReturnOutsideFunction: true }) as Program);
    isOxc &&= !survey.isFragile && !HINT.test(request.code);
    if (isOxc) return await (await import('./oxc')).minifyWithOxc(request, survey);
    const [{ minifyWithTerser }, { TerserRunner }] = await Promise.all([import('./terser'), import('./terser-runner')]);
    const runner = onceForAll('terser', () => new TerserRunner(signal));
    return await minifyWithTerser(request, survey, runner);
  } catch (cause) {
    signal?.throwIfAborted();
    const remedy = `Try --minifier ${request.tool === 'oxc' ? 'terser' : 'oxc'}, or --no-minify.`;
    throw new UserError(isOxc ? 'oxc' : 'Terser', `could not minify: ${messageOf(cause)}`, remedy, { cause });
  }
}
