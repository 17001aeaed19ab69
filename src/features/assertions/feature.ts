import type { Plugin } from 'rollup';
import type { Feature, JobContext } from '../../stages/bundle/job/context';

/** Error codes, stripping and power assert. None of their code is loaded unless one is asked for. */
function plugin(context: JobContext): Plugin[] {
  const { extractErrors, stripAsserts, powerAssert } = context.project.options;
  if (!extractErrors && !stripAsserts && !powerAssert) return [];
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- the list of plugins is made synchronously
  return (require('./index') as typeof import('./index')).assertionPlugins(context);
}

export const assertions: Feature = { plugins: { source: plugin } };
