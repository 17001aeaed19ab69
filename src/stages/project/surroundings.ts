import { realpathSync } from 'node:fs';
import path from 'node:path';
import { UserError, messageOf } from '../../base/errors';
import { ancestors, isFile, isWithin, relativeTo } from '../../base/paths';
import { readText } from '../../base/read-text';
import { readManifest } from './package-json';
import type { PackageJson } from './types';

const BABEL_CONFIGS = [
  '.babelrc',
  ...['js', 'cjs', 'mjs', 'json', 'cts'].flatMap((extension) => [`.babelrc.${extension}`, `babel.config.${extension}`]),
];

export function hasBabelConfig(root: string, pkg: PackageJson, inputs: string[]): boolean {
  const files = BABEL_CONFIGS.map((name) => path.join(root, name));
  inputs.push(...files);
  return pkg.babel !== undefined || files.some(isFile);
}

/** The folder whose `babel.config.*` applies: the project, or else the folder above it in which the command runs. */
export function findBabelRoot(root: string, inputs: string[]): string | undefined {
  const start = realpathSync('.');
  return [...new Set([root, ...(isWithin(start, root) ? [start] : [])])].find((folder) => {
    const files = BABEL_CONFIGS.filter((name) => name.startsWith('babel.')).map((name) => path.join(folder, name));
    inputs.push(...files);
    return files.some(isFile);
  });
}

/** A query may name a shared config or usage figures, which browserslist reads by itself and must not remember. */
async function followQueries<T>(root: string, folder: string, inputs: string[], select: () => T): Promise<T> {
  inputs.push(...ancestors(folder).map((one) => path.join(one, 'browserslist-stats.json')));
  const stop = (await import('../../base/load')).followModules(root, inputs);
  const before = process.env.BROWSERSLIST_DISABLE_CACHE;
  process.env.BROWSERSLIST_DISABLE_CACHE = '1';
  try {
    return select();
  } finally {
    if (before === undefined) delete process.env.BROWSERSLIST_DISABLE_CACHE;
    stop();
  }
}

/** The browsers that the nearest browserslist selects for production. Browserslist itself loads only if there is one. */
export async function readBrowsers(root: string, pkg: PackageJson, inputs: string[]): Promise<string[] | undefined> {
  for (const folder of ancestors(root)) {
    const manifest = path.join(folder, 'package.json');
    const files = ['.browserslistrc', 'browserslist'].map((name) => path.join(folder, name));
    inputs.push(manifest, ...files);
    const file = files.find(isFile);
    const field = (folder === root ? pkg : readManifest(folder)).browserslist;
    if (!file && !field) continue;

    const { default: browserslist } = await import('browserslist');
    inputs.push(require.resolve('caniuse-lite/package.json', { paths: [require.resolve('browserslist')] }));
    try {
      type Queries = string | string[];
      const config = (file ? browserslist.parseConfig(readText(file)) : field) as Queries | Record<string, Queries>;
      const queries =
        typeof config === 'string' || Array.isArray(config) ? config : (config.production ?? config.defaults);
      if (!queries?.length) return undefined;
      const select = (): string[] => browserslist(queries, { path: folder });
      if (!/\b(extends|stats)\b/i.test(String(queries))) return select();
      return await followQueries(root, folder, inputs, select);
    } catch (cause) {
      const where = relativeTo(root, file ?? manifest);
      throw new UserError(where, `the browserslist is wrong: ${messageOf(cause)}`, 'Mend the query.', { cause });
    }
  }
  return undefined;
}
