import { isBuiltin } from 'node:module';
import path from 'node:path';
import type { Plugin } from 'rollup';
import { isInstalled } from '../../../base/file-kinds';
import { toList } from '../../project/options/specs/spec';
import { ancestors, relativeTo } from '../../../base/paths';
import { declares, isRuntimeDependency, packageNameOf } from '../../project/package-json';
import { isRelative } from '../../project/resolve';
import type { JobContext } from '../job/context';
import { usesLodashEs } from '../job/external-names';
import { matcher } from '../job/externals';

/** Warns of imports that work in the checkout, and would fail for a consumer. */
export function checkImports(context: JobContext): Plugin {
  const { project, job, warn } = context;
  const { root, pkg, options } = project;
  const isListed = matcher(toList(options.external));

  function checkExternal(specifier: string, importer: string): void {
    const name = packageNameOf(specifier);
    if (isBuiltin(specifier) || isRelative(specifier) || /^#|:/.test(specifier) || name === pkg.name) return;
    const where = relativeTo(root, importer);
    if (!isRuntimeDependency(pkg, name) && !isListed(specifier)) {
      const why = declares(pkg, name) ? 'is among the devDependencies only' : 'package.json does not declare';
      const remedy = `Add it to "dependencies" or "peerDependencies", or bundle it with --inline ${name}.`;
      warn({ where, problem: `imports ${name}, which ${why}.`, remedy });
    }
    if (name === 'lodash' && !specifier.includes('/fp') && job.format === 'esm' && !usesLodashEs(context)) {
      const remedy = 'Add lodash-es to "dependencies", and the ES module build will import that instead.';
      warn({ where: 'package.json', problem: 'lodash is CommonJS, which bundlers cannot shake.', remedy });
    }
  }

  return {
    name: 'check-imports',
    buildEnd(error) {
      for (const id of error ? [] : this.getModuleIds()) {
        const info = this.getModuleInfo(id);
        if (info?.isExternal) {
          const [importer] = [...info.importers, ...info.dynamicImporters].filter((one) => path.isAbsolute(one)).sort();
          if (importer) checkExternal(id, importer);
        } else if (path.isAbsolute(id) && (isInstalled(root, id) || !id.startsWith(root))) {
          // How a bundled package resolves depends on its manifests.
          for (const folder of ancestors(path.dirname(id))) context.addInput(path.join(folder, 'package.json'));
        }
      }
    },
  };
}
