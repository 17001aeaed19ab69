import { isBuiltin } from 'node:module';
import path from 'node:path';
import type { Plugin } from 'rollup';
import { isInstalled, isOwnCode } from '../../../base/file-kinds';
import { isImportedFile } from '../../../base/imported-files';
import { ancestors, relativeTo } from '../../../base/paths';
import { isStandIn } from '../../../base/stand-ins';
import { rewrites } from '../../project/options/specs/code';
import { toList } from '../../project/options/specs/spec';
import { isRuntimeDependency, packageNameOf } from '../../project/package-json';
import { isRelative } from '../../project/resolve';
import { bundledByExternal, unavailablePackage } from '../../verify/package-imports';
import { StateCopies } from '../../verify/state-copies';
import type { JobContext } from '../job/context';
import { usesLodashEs } from '../job/external-names';
import { aliasFor, matcher, packageRule, resolveOwn, shimsJsxRuntime } from '../job/externals';

/** What the jobs of a build find, to be judged when all are done. */
interface Findings {
  /** Dependencies that `external` has caused to be bundled. */
  bundled: Set<string>;
  /** The specifiers of `imports` that an output still holds. */
  kept: Set<string>;
  copies: StateCopies;
}

function findingsOf(context: JobContext): Findings {
  const { project, plan, warn } = context;
  return context.once('check-imports', () => {
    const findings: Findings = { bundled: new Set(), kept: new Set(), copies: new StateCopies(project, plan) };
    context.onFinish(() => {
      if (findings.bundled.size > 0) warn(bundledByExternal([...findings.bundled].sort()));
      for (const warning of findings.copies.warnings(findings.kept)) warn(warning);
      return [];
    });
    return findings;
  });
}

/** Notes each dependency that is bundled only because `external` leaves it out. */
function watchExternal(context: JobContext, { bundled }: Findings): Plugin['resolveId'] {
  const { project } = context;
  const listed = toList(project.options.external);
  if (listed.length === 0 || listed.includes('none')) return undefined;
  const options = { ...project.options, external: undefined };
  const wouldStayOut = packageRule({ ...context, project: { ...project, options } });
  return {
    // Rollup asks plugins only about what is not external.
    order: 'pre',
    handler(specifier, importer) {
      const name = packageNameOf(specifier);
      if (!importer || !isOwnCode(project.root, importer) || !isRuntimeDependency(project.pkg, name)) return null;
      const isPackage =
        !isImportedFile(specifier) &&
        !aliasFor(context, specifier) &&
        resolveOwn(context, specifier, importer) === specifier;
      if (isPackage && wouldStayOut(specifier, importer) && !shimsJsxRuntime(context, specifier)) bundled.add(name);
      return null;
    },
  };
}

/** Warns of imports that work in the checkout and would fail for a consumer, and of modules bundled to ill effect. */
export function checkImports(context: JobContext): Plugin {
  const { project, plan, job, warn } = context;
  const { root, pkg, options } = project;
  const isListed = matcher(toList(options.external));
  const findings = findingsOf(context);

  function checkExternal(specifier: string, importer: string): void {
    const name = packageNameOf(specifier);
    if (specifier.startsWith('#')) return void findings.kept.add(specifier);
    if (isBuiltin(specifier) || isRelative(specifier) || specifier.includes(':') || name === pkg.name) return;
    const unavailable = isListed(specifier) ? undefined : unavailablePackage(project, name, context.addInput);
    if (unavailable) warn({ where: relativeTo(root, importer), ...unavailable });
    const isLodash = name === 'lodash' && !specifier.includes('/fp') && rewrites(options, 'lodash');
    if (isLodash && job.format === 'esm' && !usesLodashEs(context)) {
      const remedy = 'Add lodash-es to "dependencies", and the ES module build will import that instead.';
      warn({ where: 'package.json', problem: 'lodash is CommonJS, which bundlers cannot shake.', remedy });
    }
  }

  const resolveId = watchExternal(context, findings);
  return {
    name: 'check-imports',
    ...(resolveId && { resolveId }),
    buildEnd(error) {
      for (const id of error ? [] : this.getModuleIds()) {
        const info = this.getModuleInfo(id);
        if (info?.isExternal) {
          const [importer] = [...info.importers, ...info.dynamicImporters].filter((one) => path.isAbsolute(one)).sort();
          if (importer && !isStandIn(id)) checkExternal(id, importer);
        } else if (path.isAbsolute(id) && (isInstalled(root, id) || !id.startsWith(root))) {
          // How a bundled package resolves depends on its manifests.
          for (const folder of ancestors(path.dirname(id))) context.addInput(path.join(folder, 'package.json'));
        }
      }
    },
    generateBundle(_, bundle) {
      if (plan.loadedTogether?.length) findings.copies.add(this, job, bundle);
    },
  };
}
