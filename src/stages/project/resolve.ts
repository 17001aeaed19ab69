import { isBuiltin } from 'node:module';
import path from 'node:path';
import { isDeclaration, isInstalled, isTypeScript } from '../../base/file-kinds';
import { isWithin, relativeTo } from '../../base/paths';
import { optionOf } from './options/defaults';
import { declares, findInstalled, isRuntimeDependency, packageNameOf, readManifest } from './package-json';
import { findFile, hasKnownExtension, typeScriptFor, type FileRules, type Place } from './resolve-file';
import { subpathTargets } from './subpaths';
import type { Project } from './types';

// What an import in the project's own code means. The build, the declarations and the tests all ask here.

export interface ResolveOptions extends Pick<FileRules, 'types' | 'exists' | 'onOtherCase'> {
  /** Conditions for package.json's `imports`, beside `source`, `import`, `default` and the tsconfig's own. */
  conditions?: readonly string[];
  /** Those of the tsconfig's `customConditions` that do not hold. */
  without?: readonly string[];
  /** The source of each specifier by which the package imports itself; see `Plan.subpaths`. */
  subpaths?: Readonly<Record<string, string>>;
}

export function isRelative(specifier: string): boolean {
  return /^\.\.?(\/|$)/.test(specifier) || path.isAbsolute(specifier);
}

/** The file that the absolute path `target` means, whatever the tsconfig says. */
export function resolveFile(target: string, { types, exists }: ResolveOptions = {}): string | undefined {
  return findFile([{ path: target }], { types, exists });
}

function stringsIn(value: unknown): string[] {
  return Array.isArray(value) ? value.filter((one) => typeof one === 'string') : [];
}

export function customConditions({ tsconfig }: Project): string[] {
  return stringsIn(tsconfig.compilerOptions.customConditions);
}

function rulesOf({ root, tsconfig, compiler }: Project, { types, exists, onOtherCase }: ResolveOptions): FileRules {
  const { moduleSuffixes, moduleResolution, module, allowJs, checkJs } = tsconfig.compilerOptions;
  const isOldResolution = moduleResolution
    ? /^(node|node10|classic)$/.test(moduleResolution)
    : module === 'commonjs' && Number.parseInt(compiler.version) < 6;
  return {
    types,
    exists,
    onOtherCase,
    root,
    suffixes: stringsIn(moduleSuffixes),
    typeScriptFirst: isOldResolution && compiler.name === 'classic',
    allowJs: Boolean(allowJs ?? checkJs),
  };
}

/** Where a relative import points, and the same place in each other of the tsconfig's `rootDirs`. */
function relativePlaces({ tsconfig }: Project, specifier: string, importer: string): Place[] {
  const target = path.resolve(path.dirname(importer), specifier);
  const roots = stringsIn(tsconfig.compilerOptions.rootDirs).map((folder) => path.resolve(folder));
  const [own] = roots.filter((folder) => isWithin(folder, target)).sort((a, b) => b.length - a.length);
  const twins = roots.flatMap((folder) => (own && folder !== own ? path.join(folder, path.relative(own, target)) : []));
  const end = /(^|\/)\.{0,2}$/.test(specifier) ? path.sep : '';
  return [target, ...twins].map((one) => ({ path: one + end }));
}

/** Where the tsconfig's `paths` lead. Of two patterns, the longer text before the `*` wins. */
function mappedPlaces({ tsconfig }: Project, specifier: string): Place[] {
  const { paths = {} } = tsconfig.compilerOptions;
  const patterns = Object.keys(paths).flatMap((key) => {
    const [head = '', tail] = key.split('*');
    const fits = tail !== undefined && specifier.startsWith(head) && specifier.slice(head.length).endsWith(tail);
    return fits ? { key, star: specifier.slice(head.length, specifier.length - tail.length) } : [];
  });
  const match = Object.hasOwn(paths, specifier)
    ? { key: specifier, star: '' }
    : patterns.sort((a, b) => b.key.indexOf('*') - a.key.indexOf('*'))[0];
  return (match ? (paths[match.key] ?? []) : []).map((target) => ({
    path: target.replace('*', () => match?.star ?? ''),
    isExact: hasKnownExtension(target),
  }));
}

function resolveTsconfigPaths(project: Project, specifier: string, rules: FileRules): string | undefined {
  const { root, pkg, tsconfig } = project;
  const { baseUrl } = tsconfig.compilerOptions;
  const find = (places: Place[]): string | undefined =>
    findFile(
      places.filter((place) => !isInstalled(root, place.path)),
      rules,
    );
  const mapped = mappedPlaces(project, specifier);
  // Once a pattern has matched, TypeScript goes on to the packages, and not to `baseUrl`.
  const triesBase = baseUrl !== undefined && (mapped.length === 0 || !declares(pkg, packageNameOf(specifier)));
  const found = find(mapped) ?? (triesBase ? find([{ path: path.join(baseUrl, specifier) }]) : undefined);
  if (!found) return undefined;
  // Node's types declare its modules, and TypeScript prefers such a declaration to any file.
  if (isBuiltin(specifier) && (specifier.startsWith('node:') || findInstalled(root, '@types/node'))) return undefined;
  // `paths` also serves to find the types of a real dependency, in a typings folder or in a sibling's sources.
  const onlyTypes = isDeclaration(found) || !isWithin(root, found);
  return onlyTypes && isRuntimeDependency(pkg, packageNameOf(specifier)) ? undefined : found;
}

/** The source of a target in `imports`, without its extension where the target is an output, which need not exist yet. */
function sourceOfTarget({ root, options, tsconfig }: Project, target: string): string {
  const file = path.resolve(root, target);
  const { outDir, declarationDir, rootDir } = tsconfig.compilerOptions;
  const sources = rootDir && path.resolve(rootDir) !== root ? rootDir : path.join(root, 'src');
  const folder = [declarationDir, optionOf(options, 'outDir'), outDir]
    .flatMap((one) => (one === undefined ? [] : path.resolve(root, one)))
    .find((one) => !isWithin(one, sources) && isWithin(one, file));
  return folder ? path.join(sources, relativeTo(folder, file).replace(/(\.d)?\.([cm]?[jt]s|jsx)$/, '')) : file;
}

/** Where a request of `imports` may lead, best first: absolute paths of sources, or the specifiers of packages. */
function importsPlaces(project: Project, request: string, options: ResolveOptions): string[] {
  const { conditions = [], without = [], types } = options;
  const custom = customConditions(project).filter((one) => !without.includes(one));
  const held = ['source', ...(types ? ['types'] : []), ...custom, ...conditions];
  // A module that has only an `import` branch is bundled into CommonJS all the same.
  const sets = conditions.includes('require') ? [held, [...held, 'import']] : [[...held, 'import']];
  return sets
    .flatMap((set) => subpathTargets(project.pkg, request, set))
    .map(({ target }) => (target.startsWith('./') ? sourceOfTarget(project, target) : target));
}

/** Where the `imports` entry `key` may lead the compiler, best first. A pattern stays a pattern. */
export function importsTargets(project: Project, key: string, conditions: readonly string[] = []): string[] {
  const targets = importsPlaces(project, key, { conditions, types: true });
  // These go into `paths`, which takes `a.js` before `a.ts`, and under Node's rules adds no extension at all.
  return targets.flatMap((target) => (path.isAbsolute(target) ? [...typeScriptFor(target), target] : target));
}

/**
 * The TypeScript file of a package that the compiler takes for an import, where Node's rules may lead to another. The
 * tsconfig's `moduleSuffixes` and the compiler's order of extensions hold inside packages too.
 */
export function resolveInPackage(
  project: Project,
  specifier: string,
  importer: string,
  { exists }: ResolveOptions = {},
): string | undefined {
  if (path.isAbsolute(specifier)) return undefined;
  const find = (places: Place[]): string | undefined => findFile(places, rulesOf(project, { exists }));
  if (isRelative(specifier)) {
    const file = isTypeScript(importer) ? find(relativePlaces(project, specifier, importer)) : undefined;
    return file && isTypeScript(file) ? file : undefined;
  }
  if (stringsIn(project.tsconfig.compilerOptions.moduleSuffixes).length === 0) return undefined;
  const name = packageNameOf(specifier);
  const folder = findInstalled(path.dirname(importer), name);
  if (!folder || readManifest(folder).exports !== undefined) return undefined;
  const target = path.join(folder, specifier.slice(name.length));
  const file = find([{ path: target }]);
  return file && isTypeScript(file) && file !== resolveFile(target, { exists }) ? file : undefined;
}

/**
 * What an import in one of the project's files means: the absolute path of another of its files, or the specifier of
 * a package (which `imports` may have changed). Undefined when it should name a file, and none is there.
 */
export function resolveImport(
  project: Project,
  specifier: string,
  importer: string,
  options: ResolveOptions = {},
): string | undefined {
  const rules = rulesOf(project, options);
  if (isRelative(specifier)) return findFile(relativePlaces(project, specifier, importer), rules);
  const mapped = resolveTsconfigPaths(project, specifier, rules);
  if (mapped && mapped !== importer) return mapped;
  const own = options.subpaths && Object.hasOwn(options.subpaths, specifier) ? options.subpaths[specifier] : undefined;
  if (!specifier.startsWith('#')) return own ?? specifier;
  const targets = importsPlaces(project, specifier, options);
  const end = targets.findIndex((target) => !path.isAbsolute(target));
  const places = targets
    .slice(0, end < 0 ? undefined : end)
    .map((target) => ({ path: target, isFile: hasKnownExtension(target) }));
  return findFile(places, rules) ?? targets[end];
}
