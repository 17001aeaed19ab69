import path from 'node:path';
import { fill, matchKey, resolveSubpath, starIn, subpathMap } from '../../stages/project/subpaths';
import { readManifest } from '../../stages/project/package-json';
import type { PackageJson } from '../../stages/project/types';
import { cleanPath, targetsOf } from './manifest';
import type { Packed } from './pack';

export interface Target {
  file: string;
  /** The conditions that led to it. */
  via: string[];
}

/** One thing that consumers can import. */
export interface Subpath {
  /** `.` or `./peek` */
  subpath: string;
  specifier: string;
  /** The key of `exports` that offers it. */
  key?: string;
  /** Where a consumer with these conditions is led. */
  resolve(conditions: readonly string[]): Target | undefined;
}

export function isScript(file: string): boolean {
  return /\.[cm]?js$/.test(file);
}

/** The file that `require` takes for a path, among those for which `has` holds. */
export function withExtension(file: string, has: (file: string) => boolean): string | undefined {
  const endings = ['', '.js', '.json', '.node', '/index.js', '/index.json'];
  return endings.map((ending) => path.posix.normalize(file + ending)).find(has);
}

/** What the build knows of the package's files. */
export interface Known {
  /** The files that it makes for consumers to name: no chunks, and nothing behind a switch. */
  entries: readonly string[];
  /** Those among them that a package without `exports` offers by their paths. */
  byPath: readonly string[];
}

/** Whether a value of the `skip` or `dom` option names a subpath, by subpath, specifier or pattern. */
export function isNamedBy(pattern: string, { subpath, specifier }: Subpath): boolean {
  return [subpath, specifier, subpath.slice(2)].some((name) => name === pattern || starIn(pattern, name));
}

/** `exports` by subpath, however it is abbreviated. Undefined for a package that has none. */
export function exportMap(pkg: PackageJson): Record<string, unknown> | undefined {
  return pkg.exports === undefined || pkg.exports === null
    ? undefined
    : (subpathMap(pkg, 'exports') ?? { '.': pkg.exports });
}

/** Without `exports`, a request names a file, or a folder that has an index or a package.json. */
function resolveByPath(
  { folder, files, manifest }: Packed,
  request: string,
  conditions: readonly string[],
): Target | undefined {
  const base = cleanPath(request);
  const find = (file: string): string | undefined => withExtension(file, (one) => files.has(one));
  const hasManifest = base === '.' || (files.has(`${base}/package.json`) && !files.has(`${base}.js`));
  const fields = base === '.' ? manifest : hasManifest ? readManifest(path.join(folder, base)) : {};
  for (const field of ['browser', 'module', 'main']) {
    const value = field === 'main' || conditions.includes(field) ? fields[field] : undefined;
    const file = typeof value === 'string' ? find(path.posix.join(base, cleanPath(value))) : undefined;
    if (file) return { file, via: field === 'main' ? [] : [field] };
  }
  const file = find(base === '.' ? 'index' : base);
  return file === undefined ? undefined : { file, via: [] };
}

/** What a consumer gets for `request`, which is `.` or starts with `./`. It need not be one that the package offers. */
export function subpathFor(packed: Packed, request: string): Subpath {
  const map = exportMap(packed.manifest);
  const [key] = (map && matchKey(map, request)) ?? [];
  const resolve = (conditions: readonly string[]): Target | undefined => {
    if (!map) return resolveByPath(packed, request, conditions);
    const found = resolveSubpath(packed.manifest, request, conditions);
    return found && { file: cleanPath(found.target), via: found.via };
  };
  return { subpath: request, specifier: `${packed.manifest.name}${request.slice(1)}`, key, resolve };
}

/** Every subpath of a package, with patterns filled in by the files for which `isWanted` holds. */
export function subpathsOf(packed: Packed, known: Known, isWanted: (file: string) => boolean = isScript): Subpath[] {
  const { manifest, files } = packed;
  const map = exportMap(manifest);
  if (!map) {
    const root = subpathFor(packed, '.');
    const ofRoot = [root.resolve([])?.file, root.resolve(['module'])?.file];
    const deep = known.byPath.filter((file) => files.has(file) && !ofRoot.includes(file));
    return [root, ...deep.map((file) => subpathFor(packed, `./${file}`))];
  }
  const requests = Object.entries(map).flatMap(([key, value]) => {
    if (!key.startsWith('.') || key.endsWith('/') || value === null) return [];
    if (!key.includes('*')) return [key];
    const starsOf = (candidates: readonly string[]): string[] =>
      targetsOf(value, ['exports']).flatMap(({ file: pattern }) =>
        candidates.flatMap((file) => (isWanted(file) ? (starIn(pattern, file) ?? []) : [])),
      );
    // A pattern matches chunks too, which are nobody's to import.
    const built = starsOf(known.entries);
    return (built.length > 0 ? built : starsOf([...files])).map((star) => fill(key, star));
  });
  return [...new Set(requests)]
    .map((request) => subpathFor(packed, request))
    .filter(({ key }) => key !== undefined && map[key] !== null);
}
