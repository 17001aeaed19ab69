import type { Plugin } from 'rollup';
import type { JobContext } from '../context';

/** Error codes, stripping and power assert. None of their code is loaded unless one is asked for. */
export function assertions(context: JobContext): Plugin[] {
  const { extractErrors, stripAsserts, powerAssert } = context.project.options;
  if (!extractErrors && !stripAsserts && !powerAssert) return [];
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- the list of plugins is made synchronously
  return (require('../../assertions') as typeof import('../../assertions')).assertionPlugins(context);
}
