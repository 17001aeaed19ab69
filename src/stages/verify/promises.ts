import path from 'node:path';
import type { Warning } from '../../base/errors';
import { isTypeScript } from '../../base/file-kinds';
import type { BuiltFile } from '../../base/outputs';
import { isFile, isWithin, relativeTo } from '../../base/paths';
import { isRuntime } from '../plan/consumers';
import { plannedFiles } from '../plan/planned-files';
import { readSkip } from '../plan/skip';
import { isVariant, normalizePath, readTargets, type Target } from '../plan/targets';
import type { Project } from '../project';
import { publishedManifest } from '../project/published-manifest';
import type { PackageJson } from '../project/types';
import { isNamedBy, isThere, missingFile, OTHER_FIELDS, type Planned } from './missing';
import { hiddenStylesheet, namesSource, shadowed, unlisted, uselessReplacements } from './reach';
import { missingTypesVersions } from './types-versions';

/** What consumers are promised. A `source` condition, and any custom one that names TypeScript, serves only the author. */
function promisedTargets(project: Project, pkg: PackageJson): Target[] {
  const others = OTHER_FIELDS.flatMap((field) => {
    const value = pkg[field];
    return typeof value === 'string' && value
      ? { field, origin: field, key: '.', conditions: [], path: normalizePath(value) }
      : [];
  });
  const isCustom = (one: string): boolean =>
    isVariant(one) && !isRuntime(one) && !/^(development|production)$/.test(one);
  const isPrivate = ({ conditions, path: file }: Target): boolean =>
    conditions.some((one) => one.endsWith('source') || (isCustom(one) && isTypeScript(file)));
  const named = readTargets(project.pkg, (file) => isFile(path.join(project.root, file)));
  return [...named, ...others].filter((target) => !isPrivate(target));
}

function withPlan(project: Project): Planned {
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- a build that keeps its promises is not planned again
  const { makePlan } = require('../plan') as typeof import('../plan');
  return [project, makePlan(project)];
}

/** The output that a field should name in place of a source. */
function outputFor(
  [[{ root, pkg }, plan]]: readonly [Planned, ...Planned[]],
  { origin, path: file }: Target,
): string | undefined {
  const own = plannedFiles(plan).filter(
    (one) => one.source === path.join(root, file) && one.kind !== 'types' && !one.internal,
  );
  const wanted = origin === 'module' || pkg.type === 'module' ? 'esm' : 'cjs';
  const best = own.find(({ format }) => format === wanted) ?? own[0];
  return best && relativeTo(root, best.file);
}

/** Whether a path is a source, or is in the output folder with no file of its own. Either way it lives on in a bundle. */
function isBundled([{ root, options }, { sourceRoot, outDir }]: Planned, relative: string): boolean {
  const file = path.join(root, relative);
  if (!isWithin(outDir, file)) return sourceRoot !== root && isWithin(sourceRoot, file);
  return !isFile(file) && !isFile(`${file}.js`) && options.format === undefined && options.skip === undefined;
}

/**
 * A warning for each file that package.json names and a consumer would not get. Call it once the outputs are written.
 * It asks the disk, so it sees what a hook's plugins wrote, and needs nothing of a build that came from the cache.
 */
export function brokenPromises(projects: readonly [Project, ...Project[]], built: readonly BuiltFile[]): Warning[] {
  const [first, ...others] = projects;
  const { root } = first;
  const pkg = publishedManifest(first.pkg);
  const skips = projects.map(readSkip);
  const targets = promisedTargets(first, pkg).filter((target) => skips.every((skip) => skip.keepsTarget(target)));
  const paths = new Set(built.map((one) => one.path));
  let planned: [Planned, ...Planned[]] | undefined;
  const plans = (): [Planned, ...Planned[]] => (planned ??= [withPlan(first), ...others.map(withPlan)]);

  const problemOf = (target: Target): Warning | undefined => {
    const isBuilt =
      paths.has(target.path) || (target.path.includes('*') && built.some((one) => isNamedBy(target, one.path)));
    // What `imports` names is bundled, unless it is an output that an import may still lead to.
    if (target.origin === 'imports' && !isBuilt) return undefined;
    if (!isBuilt && !isThere(root, target)) return missingFile(plans(), target);
    return (
      namesSource(target, () => outputFor(plans(), target)) ?? shadowed(pkg, target) ?? unlisted(pkg, target, isBuilt)
    );
  };
  const isWanted = (file: string): boolean => skips.every((skip) => skip.keepsFile(path.join(root, file)));
  const isGone = (file: string): boolean => !targets.some((one) => one.path === file) && isBundled(plans()[0], file);
  return [
    ...targets.flatMap((target) => problemOf(target) ?? []),
    ...missingTypesVersions(root, pkg, skips),
    ...built.flatMap(({ kind, path: file }) =>
      kind === 'style' && isWanted(file) ? (hiddenStylesheet(pkg, file) ?? []) : [],
    ),
    ...(skips.some((skip) => skip.has('browser')) ? [] : uselessReplacements(pkg, isGone)),
  ];
}
