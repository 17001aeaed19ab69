import path from 'node:path';
import type { Plugin, PluginContext } from 'rollup';
import { isInstalled } from '../../../base/file-kinds';
import { staticImporters } from '../../../base/stand-ins';
import { resolveFile, resolveInPackage } from '../../project/resolve';
import { lostBranches, type BundledBranch } from '../../verify/lost-branches';
import type { JobContext } from '../job/context';
import { resolveOwn } from '../job/externals';

/** A module, and all that lead to it. */
function importersOf(rollup: PluginContext, id: string): Set<string> {
  const found = new Set([id]);
  for (const one of found) {
    const lazy = rollup.getModuleInfo(one)?.dynamicImporters ?? [];
    for (const importer of [...staticImporters(rollup, one), ...lazy]) found.add(importer);
  }
  return found;
}

/** Finds the project's own files as TypeScript does: `./x.js` for `x.ts`, tsconfig `paths`, package `imports`. */
export function resolveSources(context: JobContext): Plugin {
  const { root } = context.project;
  const branches: Omit<BundledBranch, 'entries'>[] = [];
  return {
    name: 'resolve-sources',
    resolveId(specifier, importer, options) {
      if (specifier.startsWith('\0') || importer?.startsWith('\0')) return null;
      if (!importer) {
        const file = path.resolve(root, specifier);
        return context.exists(file) ? file : resolveFile(file, context);
      }
      const inPackage = (request: string): ReturnType<PluginContext['resolve']> | null => {
        const file = resolveInPackage(context.project, request, importer, context);
        // The resolver of packages still has to apply their `browser` and `sideEffects` fields.
        return file ? this.resolve(file, importer, options) : null;
      };
      if (isInstalled(root, importer)) return inPackage(specifier);
      // The CommonJS plugin marks what a `require` asks for in this way.
      const byRequire = options.custom?.['node-resolve']?.isRequire === true;
      const target = resolveOwn(context, specifier, importer, byRequire);
      const mayBranch = specifier.startsWith('#') || Object.hasOwn(context.plan.subpaths, specifier);
      if (target && context.plan.consumers && mayBranch) branches.push({ specifier, importer, target, byRequire });
      if (!target || path.isAbsolute(target)) return target;
      return target === specifier ? inPackage(specifier) : this.resolve(target, importer, options);
    },
    buildEnd(error) {
      for (const branch of error ? [] : branches) {
        const sources = importersOf(this, branch.importer);
        const entries = context.job.entries.filter(({ source }) => sources.has(source));
        for (const warning of lostBranches(context, { ...branch, entries })) context.warn(warning);
      }
    },
  };
}
