import path from 'node:path';
import type { JsonPath } from '../../base/edit-json';
import type { PackageJson } from '../../stages/project/types';
import { isRecord } from '../../base/read-text';

const FILE_FIELDS = 'main module jsnext:main browser unpkg jsdelivr umd:main types typings style';

/** The conditions that some consumer sets. Others, such as `source`, may well name files that are not shipped. */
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
  return Object.entries(isRecord(value) ? value : {})
    .filter(([key]) => /^[.#]/.test(key) || PUBLIC_CONDITION.test(key))
    .flatMap(([key, inner]) => targetsOf(inner, [...place, key]));
}

/** Each file that package.json promises to consumers. */
export function promisedFiles(pkg: PackageJson): Promised[] {
  return [
    ...FILE_FIELDS.split(' ').flatMap((field) =>
      typeof pkg[field] === 'string' ? targetsOf(pkg[field], [field]) : [],
    ),
    ...binsOf(pkg).map(([command, file]) => ({ place: isRecord(pkg.bin) ? ['bin', command] : ['bin'], file })),
    ...targetsOf(pkg.exports, ['exports']),
  ];
}

/** Whether `name` can be a folder in `node_modules`, and nothing outside it. */
export function isPackageName(name: unknown): name is string {
  return typeof name === 'string' && /^(@[^/\\]+\/)?[^/\\.][^/\\]*$/.test(name);
}
