import path from 'node:path';
import { UserError } from '../../../../base/errors';
import { ancestors, isFile, relativeTo } from '../../../../base/paths';
import { isRecord, readJson } from '../../../../base/read-text';
import type { Project } from '../../../../stages/project';
import { readManifest } from '../../../../stages/project/package-json';
import type { LiveValues, Note } from '../../old/types';
import { ConfigRun } from './run-config';
import type { Bundler, Values } from './types';

export interface BundlerConfig {
  where: string;
  /** One for each build. */
  list: Values[];
  /** The config's file, or package.json for the tool's key there. */
  file?: string;
  isCode: boolean;
  live: LiveValues;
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

/**
 * What the config has read of package.json's version and of the environment. Written down, those values would go
 * stale, and a secret would be published.
 */
function liveValues(
  code: string,
  { pkg }: Project,
  { where, list }: Pick<BundlerConfig, 'where' | 'list'>,
  note: Note,
): LiveValues {
  const live = new Map<string, string>();
  const names = [...new Set([...code.matchAll(/(?<!['"`])process\.env\.(\w+)/g)].map(([, name = '']) => name))];
  for (const name of names) {
    const value = process.env[name] ?? '';
    // A short value may well stand in some other text by chance.
    if (value.length >= 8 && !/^(NODE_ENV|npm_package_version)$/.test(name)) live.set(value, `process.env.${name}`);
  }
  if (pkg.version && /version\b/i.test(code)) live.set(pkg.version, 'pkg.version');
  const followed = [...live].flatMap(([value, read]) => (JSON.stringify(list).includes(value) ? read : []));
  const fixed = [
    ...names.map((name) => `process.env.${name}`).filter((read) => !followed.includes(read)),
    ...(/\bDate\b/.test(code) ? ['the date'] : []),
  ];
  if (fixed.length > 0) {
    note({
      where,
      problem: `reads ${fixed.join(', ')}. The options were written as they are now, and will not follow that.`,
      remedy: 'Move what has to vary to tsx-pack.config.ts, where it can be computed.',
    });
  }
  return live;
}

export async function readConfig(project: Project, tool: Bundler, flags: Values, note: Note): Promise<BundlerConfig> {
  const { root } = project;
  const file = findConfig(root, tool, flags.config);
  if (!file) return { where: 'package.json', list: [{}], isCode: false, live: new Map() };
  const isField = path.basename(file) === 'package.json';
  const where = relativeTo(root, file) + (isField ? `: ${tool}` : '');
  if (file.endsWith('.json')) {
    const data = isField ? readManifest(path.dirname(file))[tool] : readJson(root, file, { comments: true });
    return { where, file, list: await listOf(data, flags, where), isCode: false, live: new Map() };
  }
  const run = new ConfigRun(root);
  const list = await run.with(file, (exported) => listOf(exported, flags, where));
  for (const name of run.missing) {
    const remedy = 'If it sets more than plugins, undo the move, install, and migrate again.';
    note({ where, problem: `imports ${name}, which is not installed, so nothing from it was carried over.`, remedy });
  }
  return { where, file, list, isCode: true, live: liveValues(run.texts.join('\n'), project, { where, list }, note) };
}
