import path from 'node:path';
import { ancestors } from '../../../base/paths';
import { declares, readManifest } from '../../../stages/project/package-json';
import type { TestRequest } from '../settings/run-settings';
import { jestConfigFiles } from './user-config';

/** Whether the tests are Vitest's. The nearest package that says either way decides: a workspace may for its members. */
export function usesVitest({ root, config }: TestRequest): boolean {
  if (config !== undefined) {
    const name = path.basename(config);
    if (config.startsWith('{') || /jest|\.json$/i.test(name)) return false;
    if (/^vite/i.test(name)) return true;
  }
  for (const folder of ancestors(root)) {
    const pkg = readManifest(folder);
    if (pkg.jest !== undefined || jestConfigFiles(folder).length > 0) return false;
    if (declares(pkg, 'vitest')) return true;
    if (declares(pkg, 'jest') || declares(pkg, '@types/jest')) return false;
  }
  return false;
}
