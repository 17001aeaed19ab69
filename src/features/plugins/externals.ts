import type { IsExternal, Plugin } from 'rollup';
import type { JobContext } from '../../stages/bundle/job/context';
import { matcher } from '../../stages/bundle/job/externals';
import { isRuntimeDependency, packageNameOf } from '../../stages/project/package-json';

/**
 * Rollup asks no plugin about an import that `external` has claimed, and `virtual:icons` looks like a package. So only
 * what the project itself has declared is claimed at once. The rest is claimed here, after the user's plugins.
 */
export function askBeforeExternal({ project: { pkg, options } }: JobContext): Plugin {
  const isListed = matcher(options.external);
  const isDeclared = (id: string): boolean => isListed(id) || isRuntimeDependency(pkg, packageNameOf(id));
  let isExternal: IsExternal = () => false;
  return {
    name: 'ask-before-external',
    options(input) {
      const { external } = input;
      // A hook has made it a list, which says exactly what is meant.
      if (typeof external !== 'function') return null;
      isExternal = (...request) => Boolean(external(...request));
      return {
        ...input,
        external: (id, importer, isResolved) => (isResolved || isDeclared(id)) && isExternal(id, importer, isResolved),
      };
    },
    resolveId: {
      order: 'pre',
      handler: (id, importer) => (importer && isExternal(id, importer, false) ? false : null),
    },
  };
}
