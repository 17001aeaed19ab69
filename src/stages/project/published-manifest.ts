import { isRecord } from '../../base/read-text';
import type { PackageJson } from './types';

/** The fields that pnpm takes from `publishConfig` as it packs. Yarn takes the first seven, and npm takes none. */
const OVERRIDABLE = [
  ...['bin', 'browser', 'exports', 'imports', 'main', 'module', 'type'],
  ...['types', 'typings', 'typesVersions', 'umd:main', 'unpkg', 'esnext', 'es2015', 'engines', 'os', 'cpu', 'libc'],
];

/** The top-level fields that `publishConfig` replaces. */
export function overriddenFields({ publishConfig }: PackageJson): string[] {
  return isRecord(publishConfig) ? OVERRIDABLE.filter((field) => publishConfig[field] !== undefined) : [];
}

/** package.json as consumers get it. */
export function publishedManifest(pkg: PackageJson): PackageJson {
  const fields = overriddenFields(pkg);
  if (fields.length === 0 || !isRecord(pkg.publishConfig)) return pkg;
  const settings = Object.entries(pkg.publishConfig);
  return {
    ...pkg,
    ...Object.fromEntries(settings.filter(([key]) => fields.includes(key))),
    publishConfig: Object.fromEntries(settings.filter(([key]) => !fields.includes(key))),
  };
}
