import path from 'node:path';
import type { Plugin } from 'rollup';
import { isInstalled } from '../../../base/file-kinds';
import { resolveFile } from '../../project/resolve';
import type { JobContext } from '../job/context';
import { resolveOwn } from '../job/externals';

/** Finds the project's own files as TypeScript does: `./x.js` for `x.ts`, tsconfig `paths`, package `imports`. */
export function resolveSources(context: JobContext): Plugin {
  const { root } = context.project;
  return {
    name: 'resolve-sources',
    resolveId(specifier, importer, options) {
      if (specifier.startsWith('\0') || importer?.startsWith('\0')) return null;
      if (!importer) {
        const file = path.resolve(root, specifier);
        return context.exists(file) ? file : resolveFile(file, context);
      }
      if (isInstalled(root, importer)) return null;
      // The CommonJS plugin marks what a `require` asks for in this way.
      const byRequire = options.custom?.['node-resolve']?.isRequire === true;
      const target = resolveOwn(context, specifier, importer, byRequire);
      if (!target || path.isAbsolute(target)) return target;
      return target === specifier ? null : this.resolve(target, importer, options);
    },
  };
}
