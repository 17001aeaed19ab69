import { isBuiltin } from 'node:module';
import path from 'node:path';
import { UserError, messageOf } from '../../../base/errors';
import { isInstalled } from '../../../base/file-kinds';
import { relativeTo } from '../../../base/paths';
import { toList } from '../../project/options/specs/spec';
import type { PackagePattern } from '../../project/options/specs/code';
import { consumersOf, ownSourceFor, resolveOptionsOf, staysAnImport } from '../../plan/branches';
import type { Job } from '../../plan/types';
import { isRuntimeDependency, packageNameOf, readManifest } from '../../project/package-json';
import { isRelative, resolveImport } from '../../project/resolve';
import { isImportedFile } from '../../../base/imported-files';
import type { JobContext } from './context';

function toRegExp(pattern: PackagePattern): RegExp {
  if (pattern instanceof RegExp) return new RegExp(pattern.source, pattern.flags.replace(/[gy]/, ''));
  const [, source, flags] = /^\/(.+)\/([iu]*)$/.exec(pattern) ?? [];
  if (source === undefined) {
    const parts = pattern.split(/\.?\*/).map((part) => part.replace(/[^\w@/-]/g, '\\$&'));
    return new RegExp(`^${parts.join('.*')}($|/)`);
  }
  try {
    return new RegExp(source, flags);
  } catch (cause) {
    throw new UserError(pattern, `is no pattern: ${messageOf(cause)}`, 'Mend it in "external" or "inline".');
  }
}

/** Whether a specifier is one of the packages, or inside one. A pattern is a name, a name with `*`, or a `/regexp/`. */
export function matcher(patterns: PackagePattern | PackagePattern[] | undefined): (specifier: string) => boolean {
  const all = toList(patterns).map(toRegExp);
  return (specifier) => all.some((one) => one.test(specifier));
}

/** Whether the file is loaded by a page as it is, with no bundler or Node to supply packages or `process`. */
export function isStandalone(job: Job): boolean {
  return job.formatName === 'esm-browser' || (job.format !== 'cjs' && job.format !== 'esm');
}

export function hasGlobals(job: Job): boolean {
  return job.format === 'umd' || job.format === 'iife';
}

/**
 * What `alias` makes of a specifier: an absolute path, another specifier, or undefined. A relative target counts from
 * the project. Under a relative key it counts from the importer first, as in microbundle.
 */
export function aliasFor(
  { project, exists }: Pick<JobContext, 'project'> & Partial<Pick<JobContext, 'exists'>>,
  specifier: string,
  importer?: string,
): string | undefined {
  const { root, options } = project;
  const matches = Object.entries(options.alias ?? {}).filter(([key]) => `${specifier}/`.startsWith(`${key}/`));
  const [key, target] = matches.sort(([a], [b]) => b.length - a.length)[0] ?? [];
  if (key === undefined || target === undefined || `${specifier}/`.startsWith(`${target}/`)) return undefined;
  // In a package, `./mode` is a module of that package's own.
  if (isRelative(key) && importer && isInstalled(root, importer)) return undefined;
  const written = target + specifier.slice(key.length);
  if (!isRelative(target)) return written;
  const fromRoot = path.resolve(root, written);
  if (!isRelative(key)) return fromRoot;
  const find = (one: string): string | undefined => resolveImport(project, one, importer ?? root, { exists });
  return (importer ? find(written) : undefined) ?? find(fromRoot) ?? written;
}

/** Whether an import of `#place` or of the package's own name is left for the consumer to resolve. */
export function isKeptImport(context: JobContext, specifier: string): boolean {
  const { project, plan, job } = context;
  if (!plan.consumers) return false;
  const isAvailable = (other: string): boolean =>
    (isBuiltin(other) || isRuntimeDependency(project.pkg, packageNameOf(other))) &&
    !aliasFor(context, other) &&
    packageRule(context)(other, project.root);
  return context.once(`kept:${plan.jobs.indexOf(job)}:${specifier}`, () =>
    staysAnImport(project, plan, job, specifier, isAvailable),
  );
}

/** A path means the same to every job, and to every module of a folder. */
function resolveRelative(
  { project, exists, once }: JobContext,
  specifier: string,
  importer: string,
): { file?: string; hasOtherCase: boolean } {
  return once(`relative:${path.dirname(importer)}\0${specifier}`, () => {
    let hasOtherCase = false;
    const file = resolveImport(project, specifier, importer, { exists, onOtherCase: () => (hasOtherCase = true) });
    return { file, hasOtherCase };
  });
}

/** What an import in the user's own code means to this job; see `resolveImport`. */
export function resolveOwn(
  context: JobContext,
  specifier: string,
  importer: string,
  byRequire = false,
): string | undefined {
  const { project, plan, job, exists } = context;
  const onOtherCase = (file: string): void =>
    context.warn({
      where: relativeTo(project.root, importer),
      problem: `imports "${specifier}", but the file is called ${relativeTo(project.root, file)}, so the build fails on Linux.`,
      remedy: 'Write the name in the same case.',
    });
  if (isRelative(specifier)) {
    const { file, hasOtherCase } = resolveRelative(context, specifier, importer);
    if (file && hasOtherCase) onOtherCase(file);
    return file;
  }
  if (isKeptImport(context, specifier)) return specifier;
  const options = { ...resolveOptionsOf(project, plan, job, byRequire), exists, onOtherCase };
  const found = resolveImport(project, specifier, importer, options);
  if (!found || found !== plan.subpaths[specifier]) return found;
  const consumers = job.entries.flatMap((entry) => consumersOf(plan, job, entry));
  const [own, other] = new Set(
    (consumers.length > 0 ? consumers : [options.conditions ?? []]).flatMap(
      (one) => ownSourceFor(project, plan, specifier, one) ?? [],
    ),
  );
  // Consumers who differ get the usual source. So does the source for one condition, which may build on it.
  return own && !other && own !== importer ? own : found;
}

/** React has no global for its JSX runtime, so a script gets a small one that calls `React.createElement`. */
export function shimsJsxRuntime({ job, project }: JobContext, specifier: string): boolean {
  return hasGlobals(job) && specifier === 'react/jsx-runtime' && !project.options.globals?.[specifier];
}

/** Whether no server loads a job's files: they are for pages, or stand under `browser` beside files for others. */
function isForBrowsersAlone({ job, plan }: JobContext): boolean {
  const isForBrowsers = ({ platform, target }: Job): boolean => (platform ?? target) === 'browser';
  const hasOwnFile = job.entries.every(({ field }) => /\bbrowser\b/.test(field)) && !plan.jobs.every(isForBrowsers);
  return isForBrowsers(job) && (isStandalone(job) || hasOwnFile);
}

/** Whether a bundled package's `browser` field gives this job a stand-in for one of Node's modules. */
export function isSwappedForBrowsers(context: JobContext, name: string, importer = ''): boolean {
  const { project, once } = context;
  if (!path.isAbsolute(importer) || !isInstalled(project.root, importer) || !isForBrowsersAlone(context)) return false;
  const [folder] = /^.*[\\/]node_modules[\\/](?:@[^\\/]+[\\/])?[^\\/]+/.exec(importer) ?? [];
  const browser = folder && once(`browser-field:${folder}`, () => readManifest(folder).browser);
  return typeof browser === 'object' && browser !== null && Object.hasOwn(browser, name);
}

/** Whether a package stays out of this job's bundle. */
export function packageRule(context: JobContext): (specifier: string, importer: string) => boolean {
  const { project, job } = context;
  const { root, pkg, options, tsconfig } = project;
  const listed = toList(options.external);
  const isListed = matcher(listed.filter((one) => one !== 'none'));
  const isInlined = matcher(options.inline);
  return (specifier, importer) => {
    const name = packageNameOf(specifier);
    if (isBuiltin(specifier) && !isListed(specifier) && isSwappedForBrowsers(context, specifier, importer))
      return false;
    if (isListed(specifier) || /^(node|bun|https?|data):/.test(specifier)) return true;
    if (isInlined(specifier)) return false;
    const isDeclared = isRuntimeDependency(pkg, name);
    if (isBuiltin(specifier) && (!isDeclared || job.target === 'node')) return true;
    if (specifier === 'tslib' && !(isDeclared && tsconfig.compilerOptions.importHelpers && !isStandalone(job)))
      return false;
    if (job.bundle === 'all' || listed.includes('none')) return false;
    if (Object.hasOwn(pkg.peerDependencies ?? {}, name) || (hasGlobals(job) && options.globals?.[specifier]))
      return true;
    if (job.bundle === 'dependencies' || listed.length > 0) return false;
    // What a bundled package needs comes along, unless the consumer gets it anyway.
    return isDeclared || !isInstalled(root, importer);
  };
}

/** Rollup's `external`. It is a function of the specifier, as under tsdx, so that hooks can wrap or replace it. */
export function externalOption(context: JobContext): (id: string, importer?: string, isResolved?: boolean) => boolean {
  const { root, options } = context.project;
  const staysOut = packageRule(context);
  const isListed = matcher(options.external);
  return (id, importer, isResolved) => {
    // Hooks wrap this as `(id) => external(id)`, so a missing importer does not tell that it is an entry.
    if (importer === undefined && context.exists(path.resolve(root, id))) return false;
    importer ??= path.join(root, 'index.js');
    if (isResolved || id.startsWith('\0')) return false;
    if (isRelative(id) || isImportedFile(id)) return isListed(id);
    if (aliasFor(context, id) || shimsJsxRuntime(context, id)) return false;
    const isOwn = !importer.startsWith('\0') && !isInstalled(root, importer);
    if (isOwn && isKeptImport(context, id)) return true;
    if (id.startsWith('#')) return false;
    return (!isOwn || resolveOwn(context, id, importer) === id) && staysOut(id, importer);
  };
}
