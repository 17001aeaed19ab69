import path from 'node:path';
import { starIn } from '../../stages/plan/patterns';
import type { PackageJson } from '../../stages/project/types';
import { isRecord } from '../../base/read-text';
import { cleanPath, targetsOf } from './manifest';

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
  /** Where a consumer with these conditions is led. */
  resolve(conditions: readonly string[]): Target | undefined;
}

export function isScript(file: string): boolean {
  return /\.[cm]?js$/.test(file);
}

/** The key of `exports` or `imports` that Node chooses for a request, and what its `*` stands for. */
export function matchKey(map: Record<string, unknown>, request: string): [key: string, star: string] | undefined {
  if (Object.hasOwn(map, request) && !request.includes('*')) return [request, ''];
  const [key] = Object.keys(map)
    .filter((pattern) => starIn(pattern, request) !== undefined)
    .sort((a, b) => b.indexOf('*') - a.indexOf('*') || b.length - a.length);
  return key === undefined ? undefined : [key, starIn(key, request) ?? ''];
}

/** As in Node, null means that the subpath is closed, and undefined that no condition matched. */
function choose(value: unknown, conditions: readonly string[], via: string[] = []): Target | null | undefined {
  if (typeof value === 'string') return { file: value, via };
  if (Array.isArray(value)) return value.map((item) => choose(item, conditions, via)).find(Boolean);
  if (!isRecord(value)) return null;
  for (const [condition, inner] of Object.entries(value)) {
    if (condition !== 'default' && !conditions.includes(condition)) continue;
    const target = choose(inner, conditions, [...via, condition]);
    if (target !== undefined) return target;
  }
  return undefined;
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

/** Every subpath of a package, with patterns filled in. */
export function subpathsOf(pkg: PackageJson, files: ReadonlySet<string>, known: Known): Subpath[] {
  const named = (subpath: string, resolve: Subpath['resolve']): Subpath => ({
    subpath,
    specifier: `${pkg.name}${subpath.slice(1)}`,
    resolve,
  });
  const { exports } = pkg;
  if (exports === undefined || exports === null) {
    const find = (field: unknown): string | undefined =>
      typeof field === 'string' ? withExtension(cleanPath(field), (file) => files.has(file)) : undefined;
    const [main, module] = [find(pkg.main) ?? find('index'), find(pkg.module)];
    const root = named('.', (conditions) => {
      if (module && conditions.includes('module')) return { file: module, via: ['module'] };
      return main === undefined ? undefined : { file: main, via: [] };
    });
    const deep = known.byPath.filter((file) => files.has(file) && file !== main && file !== module);
    return [root, ...deep.map((file) => named(`./${file}`, () => ({ file, via: [] })))];
  }
  const map = isRecord(exports) && Object.keys(exports).some((key) => key.startsWith('.')) ? exports : { '.': exports };
  const requests = Object.entries(map).flatMap(([key, value]) => {
    if (!key.startsWith('.') || key.endsWith('/') || value === null) return [];
    if (!key.includes('*')) return [key];
    const starsOf = (candidates: readonly string[]): string[] =>
      targetsOf(value, ['exports']).flatMap(({ file: pattern }) =>
        candidates.flatMap((file) => (isScript(file) ? (starIn(pattern, file) ?? []) : [])),
      );
    // A pattern matches chunks too, which are nobody's to import.
    const built = starsOf(known.entries);
    const stars = built.length > 0 ? built : starsOf([...files]);
    return stars.map((star) => key.replace('*', () => star));
  });
  return [...new Set(requests)].flatMap((request) => {
    const [key, star] = matchKey(map, request) ?? [];
    if (key === undefined || map[key] === null) return [];
    return named(request, (conditions) => {
      const target = choose(map[key], conditions);
      return target ? { ...target, file: cleanPath(target.file.replaceAll('*', () => star ?? '')) } : undefined;
    });
  });
}
