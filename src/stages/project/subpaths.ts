import { isRecord } from '../../base/read-text';
import type { PackageJson } from './types';

// How Node reads `exports` and `imports`. Nothing here looks at the disk.

/** Where a request leads. */
export interface SubpathTarget {
  /** `./dist/a.js`, with each `*` filled in. Under `imports` it may be the specifier of a package. */
  target: string;
  /** The key of the map that matched, such as `./*`. */
  key: string;
  /** The conditions that led to it, the outermost first. */
  via: string[];
}

/** What the `*` of a pattern stands for in a text. Every `*` stands for the same, and never for nothing. */
export function starIn(pattern: string, text: string): string | undefined {
  const [head = '', ...others] = pattern.split('*');
  if (others.length === 0) return undefined;
  const length = (text.length - pattern.length) / others.length + 1;
  const star = text.slice(head.length, head.length + length);
  return star && fill(pattern, star) === text ? star : undefined;
}

export function fill(pattern: string, star: string): string {
  return pattern.replaceAll('*', () => star);
}

/** The map of subpaths in `exports` or `imports`; undefined where `exports` is the main entry's value itself. */
export function subpathMap(pkg: PackageJson, field: string): Record<string, unknown> | undefined {
  const value = pkg[field];
  if (!isRecord(value)) return undefined;
  return field === 'imports' || Object.keys(value).every((key) => key.startsWith('.')) ? value : undefined;
}

/** The key of a map that Node chooses for a request, and what its `*` stands for. */
export function matchKey(map: Record<string, unknown>, request: string): [key: string, star: string] | undefined {
  if (Object.hasOwn(map, request) && !request.includes('*')) return [request, ''];
  const [key] = Object.keys(map)
    .filter((one) => one.indexOf('*') === one.lastIndexOf('*') && starIn(one, request) !== undefined)
    .sort((a, b) => b.indexOf('*') - a.indexOf('*') || b.length - a.length);
  return key === undefined ? undefined : [key, starIn(key, request) ?? ''];
}

/** Node refuses these folders in a target, and in what a `*` stands for. */
const REFUSED_FOLDER = /(^|[\\/])(\.\.?|node_modules)([\\/]|$)/i;

function isValid(target: string, isImports: boolean): boolean {
  if (target.startsWith('./')) return !REFUSED_FOLDER.test(target.slice(2));
  return isImports && !/^(\.\.\/|\/)/.test(target) && !URL.canParse(target);
}

/** A path that the conditions lead to, or a dead end: a `null`, or something that Node refuses. */
type Leaf = { target: string; via: string[] } | 'closed';

function leavesOf(value: unknown, conditions: readonly string[], isImports: boolean, via: string[] = []): Leaf[] {
  if (typeof value === 'string') return [isValid(value, isImports) ? { target: value, via } : 'closed'];
  if (isRecord(value)) {
    return Object.entries(value)
      .filter(([condition]) => condition === 'default' || conditions.includes(condition))
      .flatMap(([condition, inner]) => leavesOf(inner, conditions, isImports, [...via, condition]));
  }
  if (!Array.isArray(value) || value.length === 0) return ['closed'];
  // In a list, a dead end counts only when no other item leads anywhere.
  const items = value.map((item) => leavesOf(item, conditions, isImports, via));
  const open = items.flatMap(beforeDeadEnd);
  return open.length > 0 ? open : items.flat().slice(0, 1);
}

function beforeDeadEnd(leaves: readonly Leaf[]): Exclude<Leaf, string>[] {
  const end = leaves.findIndex((leaf) => typeof leaf === 'string');
  return leaves.slice(0, end < 0 ? undefined : end).filter((leaf) => typeof leaf !== 'string');
}

/**
 * Every target that fits a request (`.`, `./peek` or `#internal`) under some conditions, the best first. Node takes the
 * first. TypeScript goes on to the next when a file is missing.
 */
export function subpathTargets(pkg: PackageJson, request: string, conditions: readonly string[]): SubpathTarget[] {
  const isImports = request.startsWith('#');
  const map = isImports ? (subpathMap(pkg, 'imports') ?? {}) : (subpathMap(pkg, 'exports') ?? { '.': pkg.exports });
  const [key, star = ''] = matchKey(map, request) ?? [];
  if (key === undefined) return [];
  return beforeDeadEnd(leavesOf(map[key], conditions, isImports))
    .filter(({ target }) => !(target.startsWith('./') && REFUSED_FOLDER.test(star)))
    .map(({ target, via }) => ({ target: star ? fill(target, star) : target, key, via }));
}

/** Where Node leads a request under some conditions, beside `default`. Undefined where the package does not offer it. */
export function resolveSubpath(
  pkg: PackageJson,
  request: string,
  conditions: readonly string[],
): SubpathTarget | undefined {
  return subpathTargets(pkg, request, conditions)[0];
}
