import { isBuiltin } from 'node:module';
import path from 'node:path';
import { isDeclaration, isInstalled, isTypeScript } from '../../base/file-kinds';
import { isFile, isWithin, relativeTo } from '../../base/paths';
import { isRecord } from '../../base/read-text';
import { optionOf } from './options/defaults';
import { findInstalled, isRuntimeDependency, packageNameOf } from './package-json';
import type { Project } from './types';

const TYPESCRIPT_FOR: Record<string, string[]> = {
  '.js': ['.ts', '.tsx'],
  '.jsx': ['.tsx', '.ts'],
  '.mjs': ['.mts'],
  '.cjs': ['.cts'],
};
const EXTENSIONS = ['.ts', '.tsx', '.js', '.jsx', '.mts', '.mjs', '.cts', '.cjs', '.json'];

export interface ResolveOptions {
  /** Conditions for package.json's `imports`, beside `source`, `import` and `default`. */
  conditions?: readonly string[];
  /** The source of each specifier by which the package imports itself; see `Plan.subpaths`. */
  subpaths?: Readonly<Record<string, string>>;
  /** Prefer a hand-written declaration to the JavaScript beside it. */
  types?: boolean;
  /** Replaces the file system, to cache or record look-ups. */
  exists?: (file: string) => boolean;
}

export function isRelative(specifier: string): boolean {
  return /^\.\.?(\/|$)/.test(specifier) || path.isAbsolute(specifier);
}

/** The file that an import of the absolute path `target` means. It is a declaration when nothing else is there. */
export function resolveFile(
  target: string,
  { types = false, exists = isFile }: ResolveOptions = {},
): string | undefined {
  const extension = path.extname(target);
  const stem = target.slice(0, target.length - extension.length);
  const twins = TYPESCRIPT_FOR[extension];
  const index = path.join(target, 'index');
  const code = [
    ...(twins ?? []).map((twin) => stem + twin),
    ...(extension ? [target] : []),
    ...(extension === '.js' ? [`${stem}.jsx`] : []),
    ...[target, index].flatMap((base) => EXTENSIONS.map((suffix) => base + suffix)),
  ];
  const declarations = [
    ...(twins ? [`${stem}.d${twins[0]?.replace('x', '')}`] : []),
    `${target}.d.ts`,
    `${index}.d.ts`,
  ];
  const found = code.find((file) => exists(file));
  if (found && (!types || isTypeScript(found))) return found;
  return declarations.find((file) => exists(file)) ?? found;
}

/** The key that matches best, as in tsconfig `paths` and package.json `imports`, and what its `*` stands for. */
function matchPattern(keys: readonly string[], specifier: string): { key: string; star: string } | undefined {
  if (keys.includes(specifier)) return { key: specifier, star: '' };
  const matches = keys.flatMap((key) => {
    const [head = '', tail] = key.split('*');
    const fits = tail !== undefined && specifier.startsWith(head) && specifier.slice(head.length).endsWith(tail);
    return fits ? { key, star: specifier.slice(head.length, specifier.length - tail.length) } : [];
  });
  return matches.sort((a, b) => b.key.indexOf('*') - a.key.indexOf('*') || b.key.length - a.key.length)[0];
}

function conditionalTargets(value: unknown, conditions: readonly string[]): string[] {
  if (typeof value === 'string') return [value];
  if (Array.isArray(value)) return value.flatMap((one) => conditionalTargets(one, conditions));
  if (!isRecord(value)) return [];
  return Object.entries(value).flatMap(([key, inner]) =>
    conditions.includes(key) ? conditionalTargets(inner, conditions) : [],
  );
}

/** Where the `imports` entry `key` may lead, best first: absolute paths of sources, or the names of packages. */
export function importsTargets(project: Project, key: string, conditions: readonly string[] = []): string[] {
  const { root, pkg, options } = project;
  const value = isRecord(pkg.imports) ? pkg.imports[key] : undefined;
  const outDir = path.resolve(root, optionOf(options, 'outDir'));
  return conditionalTargets(value, ['source', 'import', 'default', ...conditions]).map((target) => {
    if (!target.startsWith('./')) return target;
    const file = path.resolve(root, target);
    if (outDir === root || !isWithin(outDir, file)) return file;
    // It names an output, which need not exist yet.
    return path.join(root, 'src', relativeTo(outDir, file).replace(/(\.d)?\.[cm]?[jt]s$/, ''));
  });
}

function resolveImportsField(project: Project, specifier: string, options: ResolveOptions): string | undefined {
  const match = matchPattern(Object.keys(isRecord(project.pkg.imports) ? project.pkg.imports : {}), specifier);
  if (!match) return undefined;
  return importsTargets(project, match.key, options.conditions)
    .map((target) => target.replaceAll('*', () => match.star))
    .map((target) => (path.isAbsolute(target) ? resolveFile(target, options) : target))
    .find(Boolean);
}

function resolveTsconfigPaths(project: Project, specifier: string, options: ResolveOptions): string | undefined {
  const { root, pkg, tsconfig } = project;
  const { paths = {}, baseUrl } = tsconfig.compilerOptions;
  const match = matchPattern(Object.keys(paths), specifier);
  const targets = match ? (paths[match.key] ?? []).map((target) => target.replace('*', () => match.star)) : [];
  if (baseUrl) targets.push(path.join(baseUrl, specifier));
  const found = targets
    .filter((target) => !isInstalled(root, target))
    .map((target) => resolveFile(path.resolve(target), options))
    .find(Boolean);
  if (!found) return undefined;
  // Node's types declare its modules, and TypeScript prefers such a declaration to any file.
  if (isBuiltin(specifier) && (specifier.startsWith('node:') || findInstalled(root, '@types/node'))) return undefined;
  // `paths` also serves to find the types of a real dependency, in a typings folder or in a sibling's sources.
  const onlyTypes = isDeclaration(found) || !isWithin(root, found);
  return onlyTypes && isRuntimeDependency(pkg, packageNameOf(specifier)) ? undefined : found;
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
  if (isRelative(specifier)) {
    const target = path.resolve(path.dirname(importer), specifier);
    return resolveFile(/(^|\/)\.{0,2}$/.test(specifier) ? path.join(target, 'index') : target, options);
  }
  const mapped = resolveTsconfigPaths(project, specifier, options);
  if (mapped && mapped !== importer) return mapped;
  if (specifier.startsWith('#')) return resolveImportsField(project, specifier, options);
  const own = options.subpaths && Object.hasOwn(options.subpaths, specifier) ? options.subpaths[specifier] : undefined;
  return own ?? specifier;
}
