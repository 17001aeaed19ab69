import { createRequire } from 'node:module';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { UserError } from '../../../base/errors';
import { findInstalled, readManifest } from '../../../stages/project/package-json';
import type { VitestApi } from './types';

const OLDEST = 3;
const WAY_OUT = 'To run Jest instead, add "jest": {} to package.json.';

/** Our compiler turns a written `import()` into `require`. */
const nativeImport = new Function('url', 'return import(url)') as (url: string) => Promise<VitestApi>;

/** The major version of the project's own Vitest, which has to be one that we can run. */
export function vitestVersion(root: string): number {
  const folder = findInstalled(root, 'vitest');
  if (!folder) throw new UserError('vitest', 'is not installed.', `Install the project's packages. ${WAY_OUT}`);
  const { version = '0' } = readManifest(folder);
  if (parseInt(version, 10) >= OLDEST) return parseInt(version, 10);
  const problem = `version ${version} is installed, and tsx-pack test needs ${OLDEST} or later.`;
  throw new UserError('vitest', problem, `Upgrade it, or run vitest itself. ${WAY_OUT}`);
}

export function importVitest(root: string): Promise<VitestApi> {
  return nativeImport(pathToFileURL(createRequire(path.join(root, 'package.json')).resolve('vitest/node')).href);
}
