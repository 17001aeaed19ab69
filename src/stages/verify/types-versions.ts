import type { Warning } from '../../base/errors';
import { isRecord } from '../../base/read-text';
import type { Skip } from '../plan/skip';
import { member, normalizePath, type Target } from '../plan/targets';
import type { PackageJson } from '../project/types';
import { isThere } from './missing';

/** The files that TypeScript tries for a path in `typesVersions`. */
function candidatesFor(written: string): string[] {
  const file = normalizePath(written);
  const stem = file.replace(/\.js$|\/$/, '');
  return [file, ...['.d.ts', '.ts', '.tsx', '/index.d.ts', '/index.ts', '/package.json'].map((end) => stem + end)];
}

/** A warning for each key of `typesVersions` whose paths all lead nowhere. They ask for no output themselves. */
export function missingTypesVersions(root: string, { typesVersions }: PackageJson, skips: readonly Skip[]): Warning[] {
  return Object.entries(isRecord(typesVersions) ? typesVersions : {}).flatMap(([range, map]) =>
    Object.entries(isRecord(map) ? map : {}).flatMap(([key, value]) => {
      const field = member(member('typesVersions', range), key);
      const paths = [value].flat().filter((one) => typeof one === 'string');
      const targets = paths
        .flatMap(candidatesFor)
        .map((path): Target => ({ field, origin: 'types', key: `./${key}`, conditions: [], path }));
      const isSettled = (target: Target): boolean =>
        skips.some((skip) => !skip.keepsTarget(target)) || isThere(root, target);
      if (!targets[0] || targets.some(isSettled)) return [];
      const { path } = targets[0];
      return {
        where: 'package.json',
        problem: `${field} names ${path}, which is missing: nothing in the build makes it.`,
        remedy: `Name declarations that "exports" or "entries" leads to. If something else makes it, add "${path}" to "skip".`,
      };
    }),
  );
}
