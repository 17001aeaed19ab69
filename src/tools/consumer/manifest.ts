import path from 'node:path';
import type { JsonPath } from '../../base/edit-json';
import type { PackageJson } from '../../stages/project/types';
import { isTypeScript } from '../../base/file-kinds';
import { isRecord } from '../../base/read-text';

const FILE_FIELDS =
  'main module jsnext:main es2015 browser react-native svelte unpkg jsdelivr umd:main types typings style sass';

/** The conditions that consumers commonly set. Any other that leads to a source is for the package's own tools. */
const PUBLIC_CONDITION =
  /^(types(@.*)?|default|import|require|module|module-sync|node|node-addons|browser|worker|deno|bun|electron|development|production|style|sass|react-native|react-server|edge-light|workerd)$/;

/** `exports["./peek"].import` */
export function fieldName(place: JsonPath): string {
  const step = (key: string | number): string =>
    /^[a-z]\w*$/i.test(`${key}`) ? `.${key}` : `[${JSON.stringify(key)}]`;
  return `${place[0]}${place.slice(1).map(step).join('')}`;
}

/** A path as the tarball lists it. */
export function cleanPath(file: string): string {
  return path.posix.normalize(file.replaceAll('\\', '/')).replace(/^\/|\/$/g, '');
}

export function binsOf({ bin, name = '' }: PackageJson): [command: string, file: string][] {
  if (typeof bin === 'string') return [[name.replace(/^@.*\//, ''), cleanPath(bin)]];
  return Object.entries(isRecord(bin) ? bin : {}).flatMap(([command, file]) =>
    typeof file === 'string' ? [[command, cleanPath(file)]] : [],
  );
}

export interface Promised {
  place: JsonPath;
  /** It may hold a `*`. */
  file: string;
}

/** Each path below a value of `exports` or `imports` that a consumer can be led to. */
export function targetsOf(value: unknown, place: JsonPath): Promised[] {
  if (typeof value === 'string') {
    return place[0] === 'imports' && !value.startsWith('./') ? [] : [{ place, file: cleanPath(value) }];
  }
  if (Array.isArray(value)) return value.flatMap((item, at) => targetsOf(item, [...place, at]));
  return Object.entries(isRecord(value) ? value : {}).flatMap(([key, inner]) => {
    const isPublic = /^[.#]/.test(key) || PUBLIC_CONDITION.test(key);
    const isSource = ({ file }: Promised): boolean =>
      /source/.test(key) || isTypeScript(file) || file.startsWith('src/');
    return targetsOf(inner, [...place, key]).filter((target) => isPublic || !isSource(target));
  });
}

/** The paths below a field that maps files to others, or lists them. A bare name in `browser` is a package's. */
function listedIn(value: unknown, place: JsonPath): Promised[] {
  if (typeof value === 'string') return place[0] === 'browser' && !value.startsWith('.') ? [] : targetsOf(value, place);
  // TypeScript tries each path of a list in turn, so only a lone fixed path is a promise.
  if (place[0] === 'typesVersions' && Array.isArray(value) && (value.length > 1 || `${value}`.includes('*'))) return [];
  const entries = Array.isArray(value) ? [...value.entries()] : Object.entries(isRecord(value) ? value : {});
  return entries.flatMap(([key, inner]) => listedIn(inner, [...place, key]));
}

/** Each file that package.json promises to consumers. */
export function promisedFiles(pkg: PackageJson): Promised[] {
  return [
    ...FILE_FIELDS.split(' ').flatMap((field) =>
      typeof pkg[field] === 'string' ? targetsOf(pkg[field], [field]) : [],
    ),
    ...binsOf(pkg).map(([command, file]) => ({ place: isRecord(pkg.bin) ? ['bin', command] : ['bin'], file })),
    ...targetsOf(pkg.exports, ['exports']),
    ...(isRecord(pkg.browser) ? listedIn(pkg.browser, ['browser']) : []),
    ...['typesVersions', 'man'].flatMap((field) => listedIn(pkg[field], [field])),
  ];
}

/** Whether `name` can be a folder in `node_modules`, and nothing outside it. */
export function isPackageName(name: unknown): name is string {
  return typeof name === 'string' && /^(@[^/\\]+\/)?[^/\\.][^/\\]*$/.test(name);
}
