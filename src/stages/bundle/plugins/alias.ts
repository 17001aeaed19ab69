import type { Plugin } from 'rollup';
import type { JobContext } from '../job/context';
import { aliasFor } from '../job/externals';

export function alias(context: JobContext): Plugin | undefined {
  if (!context.project.options.alias) return undefined;
  return {
    name: 'alias',
    async resolveId(specifier, importer, options) {
      const target = importer && aliasFor(context, specifier);
      return target ? this.resolve(target, importer, { ...options, skipSelf: true }) : null;
    },
  };
}
