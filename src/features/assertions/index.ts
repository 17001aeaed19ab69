import type { Plugin } from 'rollup';
import type { JobContext } from '../../stages/bundle/job/context';
import { extractErrors } from './extract-errors/plugin';
import { powerAssert } from './power-assert/plugin';
import { stripAsserts } from './strip-asserts/plugin';

/** Power assert comes first, while the code still has the shape of its source. It leaves plain calls for the others. */
export function assertionPlugins(context: JobContext): Plugin[] {
  const { options } = context.project;
  const { env } = context.job;
  return [
    ...(options.powerAssert && env !== 'production' ? [powerAssert(context)] : []),
    ...(options.extractErrors ? [extractErrors(context)] : []),
    ...(options.stripAsserts && env !== 'development' ? [stripAsserts(context)] : []),
  ];
}
