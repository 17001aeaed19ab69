import path from 'node:path';
import { UserError } from '../../base/errors';
import { overriddenFields, publishedManifest } from '../project/published-manifest';
import { subpathMap } from '../project/subpaths';
import type { PackageJson } from '../project/types';
import { isRecord } from '../../base/read-text';
import { DEEPEST_CONDITIONS } from './limits';

/** Fields that name one file of the main entry. */
export const FILE_FIELDS = [
  ...['main', 'cjs:main', 'module', 'jsnext:main', 'esmodule', 'browser'],
  ...['umd:main', 'unpkg', 'jsdelivr', 'types', 'typings'],
];

/** A path that package.json names, whether or not it turns out to be ours to build. */
export interface Target {
  /** As messages spell it, such as `exports["./peek"].import`. */
  field: string;
  /** The top-level field, or `entries` for a path that only the config names. */
  origin: string;
  /** `.`, `./peek`, `#internal`, or the name of a command. */
  key: string;
  conditions: string[];
  /** Relative to the project, with forward slashes and no `./`. */
  path: string;
  /** What the nearest `source` condition names. */
  source?: string;
  /** In a `browser` map: the file that this one stands in for, with the field that names it if one does. */
  replaces?: Pick<Target, 'origin' | 'conditions' | 'path'>;
}

export function member(field: string, key: string): string {
  return /^[A-Za-z_]\w*$/.test(key) ? `${field}.${key}` : `${field}[${JSON.stringify(key)}]`;
}

export function normalizePath(written: string): string {
  return path.posix.normalize(written.replaceAll('\\', '/'));
}

function insidePackage(field: string, written: string): string {
  const normal = normalizePath(written);
  if (!/^(\.\.(\/|$)|\/|[A-Za-z]:)|(^|\/)node_modules\/|\0/i.test(normal)) return normal;
  throw new UserError(
    'package.json',
    `${field} names ${written}, which is outside the package.`,
    'Name a path inside it, such as ./dist/index.js.',
  );
}

function wrongShape(field: string, value: unknown, shape: string): UserError {
  return new UserError('package.json', `${field} cannot be ${JSON.stringify(value)}.`, `Make it ${shape}.`);
}

function leaves(value: unknown, at: Omit<Target, 'path'>, depth = 0): Target[] {
  if (value === null || value === undefined) return [];
  if (depth > DEEPEST_CONDITIONS) {
    const problem = `${member(at.origin, at.key)} nests more than ${DEEPEST_CONDITIONS} conditions.`;
    throw new UserError('package.json', problem, 'Flatten it.');
  }
  if (typeof value === 'string') {
    // `imports` may name a package, and Node passes over what it does not understand in a list.
    if (!value.startsWith('./') && (at.origin === 'imports' || /\[\d+]$/.test(at.field))) return [];
    const inside = insidePackage(at.field, value);
    if (value.startsWith('./') && !value.split(/[\\/]/).includes('..')) return [{ ...at, path: inside }];
    throw new UserError('package.json', `${at.field} names ${value}, which Node refuses.`, `Write it as ./${inside}.`);
  }
  if (Array.isArray(value))
    return value.flatMap((item, index) => leaves(item, { ...at, field: `${at.field}[${index}]` }, depth + 1));
  if (!isRecord(value)) throw wrongShape(at.field, value, 'a path, an object of conditions, or null');
  const source = typeof value.source === 'string' ? normalizePath(value.source) : at.source;
  return Object.entries(value).flatMap(([condition, inner]) => {
    if (condition.startsWith('.')) {
      throw new UserError(
        'package.json',
        `${at.field} has the subpath "${condition}" among its conditions.`,
        'Subpaths come first, as in { ".": { "import": ... }, "./peek": { "import": ... } }.',
      );
    }
    const next = { ...at, source, field: member(at.field, condition), conditions: [...at.conditions, condition] };
    return condition === 'source' && typeof inner === 'string'
      ? [{ ...next, path: normalizePath(inner) }]
      : leaves(inner, next, depth + 1);
  });
}

function fromMap(pkg: PackageJson, origin: 'exports' | 'imports', field: string): Target[] {
  const map = subpathMap(pkg, origin);
  if (!map) return origin === 'imports' ? [] : leaves(pkg.exports, { field, origin, key: '.', conditions: [] });
  return Object.entries(map).flatMap(([key, value]) =>
    leaves(value, { field: member(field, key), origin, key, conditions: [] }),
  );
}

/** Whether there is a file at a path, given relative to the project. */
type HasFile = (file: string) => boolean;

/** Node and TypeScript complete `dist/index` and `dist`. A bare name is a folder, unless there is such a file. */
function completed(file: string, extension: string, hasFile?: HasFile): string {
  if (/\.([cm]?[jt]s|[jt]sx|json|node|css|wasm)$/.test(file)) return file;
  const isFolder = !file.includes('/') ? file !== 'index' && !hasFile?.(file + extension) : file.endsWith('/');
  return isFolder ? path.posix.join(file, `index${extension}`) : file + extension;
}

function fromField(origin: string, field: string, value: unknown, hasFile?: HasFile): Target[] {
  // `false` is how some opt out of a field.
  if (!value || (origin === 'browser' && isRecord(value))) return [];
  if (typeof value !== 'string') throw wrongShape(field, value, 'a path');
  const file = completed(insidePackage(field, value), origin.startsWith('typ') ? '.d.ts' : '.js', hasFile);
  return [{ field, origin, key: '.', conditions: [], path: file }];
}

function fromBin({ bin, name = '' }: PackageJson, field: string): Target[] {
  const command = (key: string, at: string, value: unknown): Target => {
    if (typeof value !== 'string' || !value) throw wrongShape(at, value, 'a path, or an object of commands and paths');
    return { field: at, origin: 'bin', key, conditions: [], path: insidePackage(at, value) };
  };
  if (isRecord(bin)) return Object.entries(bin).map(([key, value]) => command(key, member(field, key), value));
  return bin ? [command(name.replace(/^@.*\//, ''), field, bin)] : [];
}

/** A `browser` map has the consumer's bundler take one module for another. Its values may be packages, or `false`. */
function fromBrowserMap({ browser }: PackageJson, field: string, others: readonly Target[]): Target[] {
  return Object.entries(isRecord(browser) ? browser : {}).flatMap(([from, to]) => {
    if (typeof to !== 'string') return [];
    const named = others.find((one) => one.path === completed(normalizePath(from), '.js'));
    if (!to.startsWith('./') && !(named && to.split('/')[0] === named.path.split('/')[0])) return [];
    const replaces = named ?? { origin: 'entries', conditions: [], path: normalizePath(from) };
    const [at, key] = [member(field, from), named?.key ?? from];
    return {
      field: at,
      origin: 'browser',
      key,
      conditions: [],
      path: completed(insidePackage(at, to), '.js'),
      replaces,
    };
  });
}

/** Every path that package.json names, `exports` first. Patterns are still patterns. */
export function readTargets(written: PackageJson, hasFile?: HasFile): Target[] {
  const pkg = publishedManifest(written);
  const overridden = overriddenFields(written);
  const label = (field: string): string => (overridden.includes(field) ? `publishConfig.${field}` : field);
  // No package manager applies what is left in `publishConfig`, but microbundle builds it, and a script may publish it.
  const unapplied = isRecord(pkg.publishConfig) ? pkg.publishConfig : {};
  const targets = [
    ...fromMap(pkg, 'exports', label('exports')),
    ...FILE_FIELDS.flatMap((field) => fromField(field, label(field), pkg[field], hasFile)),
    ...FILE_FIELDS.flatMap((field) => fromField(field, `publishConfig.${field}`, unapplied[field], hasFile)),
    ...fromField('esmodule', 'syntax.esmodules', isRecord(pkg.syntax) && pkg.syntax.esmodules),
    ...fromBin(pkg, label('bin')),
    ...fromMap(pkg, 'imports', label('imports')),
  ];
  return [...targets, ...fromBrowserMap(pkg, label('browser'), targets)];
}

/** Whether the target is one of the fields that speak of the main entry, or `exports["."]`. */
export function isMain({ origin, key }: Target): boolean {
  return key === '.' && origin !== 'bin';
}

/** Targets with the same value here are forms of one entry. */
export function entryOf({ origin, key }: Target): string {
  return origin === 'bin' ? `bin ${key}` : key;
}

const PLAIN = /^(import|require|default|module|module-sync|source|types|typings|types@.*)$/;

/** Whether a condition chooses another build of an entry, rather than another module format. */
export function isVariant(condition: string): boolean {
  return !PLAIN.test(condition);
}

export function variantsOf({ origin, conditions }: Target): string[] {
  return origin === 'browser' ? ['browser'] : conditions.filter(isVariant);
}

/** Of the targets that name one file, those that consumers come by: whoever reads `exports` ignores the fields. */
export function preferExports<T extends Target>(targets: readonly T[]): readonly T[] {
  const exported = targets.filter(({ origin }) => origin === 'exports');
  return exported.length > 0 ? exported : targets;
}

/** The conditions that a file serves, by all the targets that name it. None, if it is also what others get. */
export function sharedVariants(targets: readonly Target[]): string[] {
  const each = preferExports(targets).map(variantsOf);
  // Under `node` and under `node.worker` it is a file for `node`, and under `worker` and `workerd` one for both.
  const isNarrower = (variants: string[]): boolean =>
    each.some((other) => other.length < variants.length && other.every((one) => variants.includes(one)));
  return [...new Set(each.filter((variants) => !isNarrower(variants)).flat())];
}
