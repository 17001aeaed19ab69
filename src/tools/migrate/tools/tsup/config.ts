import path from 'node:path';
import { UserError } from '../../../../base/errors';
import { ancestors, isFile, relativeTo } from '../../../../base/paths';
import { isRecord, readJson } from '../../../../base/read-text';
import { readManifest } from '../../../../stages/project/package-json';
import type { Translation } from '../../old/types';
import { ConfigRun } from './run-config';
import type { Bundler, Values } from './types';

export interface BundlerConfig {
  where: string;
  /** One for each build. */
  list: Values[];
  /** The config's file, or package.json for the tool's key there. */
  file?: string;
  /** The text of each file of code that has run, by its path. */
  code: ReadonlyMap<string, string>;
}

const EXTENSIONS = ['.ts', '.cts', '.mts', '.js', '.cjs', '.mjs', '.json'];

/** Both tools look in the folders above too. */
function findConfig(root: string, tool: Bundler, named: unknown): string | undefined {
  if (named === false) return undefined;
  if (typeof named === 'string') {
    if (isFile(path.resolve(root, named))) return path.resolve(root, named);
    throw new UserError('package.json', `${tool} is given the config ${named}, which was not found.`, 'Mend the path.');
  }
  return ancestors(root)
    .flatMap((folder) => [
      ...EXTENSIONS.map((extension) => path.join(folder, `${tool}.config${extension}`)),
      ...(readManifest(folder)[tool] ? [path.join(folder, 'package.json')] : []),
    ])
    .find(isFile);
}

/** tsdown takes `format: { esm: { … } }`, with options for each format. */
function byFormat(values: Values): Values[] {
  if (!isRecord(values.format)) return [values];
  return Object.entries(values.format).map(([format, own]) => ({ ...values, ...(own as Values), format }));
}

async function listOf(exported: unknown, flags: Values, where: string): Promise<Values[]> {
  const value = await (typeof exported === 'function' ? exported({ ...flags }, { ci: false }) : exported);
  if (Array.isArray(value)) return (await Promise.all(value.map((one) => listOf(one, flags, where)))).flat();
  if (isRecord(value)) return byFormat(value);
  const remedy = 'It has to give an object, or a list of them. Install the packages that it imports, or mend it.';
  throw new UserError(where, 'gives no options.', remedy);
}

/** With a `version`, a config of code finds that one in package.json. */
export async function readConfig(
  { project: { root }, note }: Translation,
  tool: Bundler,
  flags: Values,
  version?: string,
): Promise<BundlerConfig> {
  const file = findConfig(root, tool, flags.config);
  if (!file) return { where: 'package.json', list: [{}], code: new Map() };
  const isField = path.basename(file) === 'package.json';
  const where = relativeTo(root, file) + (isField ? `: ${tool}` : '');
  if (file.endsWith('.json')) {
    const data = isField ? readManifest(path.dirname(file))[tool] : readJson(root, file, { comments: true });
    return { where, file, list: await listOf(data, flags, where), code: new Map() };
  }
  const run = new ConfigRun(
    root,
    version === undefined ? undefined : { manifest: path.join(root, 'package.json'), version },
  );
  const list = await run.with(file, (exported) => listOf(exported, flags, where));
  for (const name of run.missing) {
    const remedy = 'If it sets more than plugins, undo the move, install, and migrate again.';
    note({ where, problem: `imports ${name}, which is not installed, so nothing from it was carried over.`, remedy });
  }
  return { where, file, list, code: run.code };
}
