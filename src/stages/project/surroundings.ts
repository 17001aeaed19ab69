import path from 'node:path';
import { UserError, messageOf } from '../../base/errors';
import { ancestors, isFile, relativeTo } from '../../base/paths';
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
      return queries?.length ? browserslist(queries, { path: folder }) : undefined;
    } catch (cause) {
      const where = relativeTo(root, file ?? manifest);
      throw new UserError(where, `the browserslist is wrong: ${messageOf(cause)}`, 'Mend the query.', { cause });
    }
  }
  return undefined;
}
