import path from 'node:path';
import { createConfigItem, type ConfigItem, type PluginItem, type TransformOptions } from '@babel/core';
import { UserError, messageOf } from '../../base/errors';
import { ancestors, isWithin, relativeTo } from '../../base/paths';
import { readText } from '../../base/read-text';
import type { Project } from '../project';
import type { InputRecord } from '../../base/input-record';

type Context = InputRecord<unknown> & { project: Project };

const EXTENSIONS = ['.js', '.cjs', '.mjs', '.json', '.cts'];
const FOLDER_CONFIGS = ['.babelrc', ...EXTENSIONS.map((extension) => `.babelrc${extension}`), 'package.json'];

/** Has Babel look for the project's config. A `babel.config.*` may lie above it, where the command runs. */
export function configLookup({ root, babelRoot = root, hasBabelConfig }: Project): TransformOptions {
  return hasBabelConfig ? { babelrc: true, configFile: undefined, root: babelRoot, babelrcRoots: [root] } : {};
}

/** Where the config of one module may be, the nearest first. */
function placesOfConfig({ root, babelRoot = root }: Project, id: string): string[] {
  const folders = ancestors(path.dirname(id)).filter((folder) => isWithin(root, folder));
  return [
    ...folders.flatMap((folder) => [...FOLDER_CONFIGS, '.babelignore'].map((name) => path.join(folder, name))),
    ...EXTENSIONS.map((extension) => path.join(babelRoot, `babel.config${extension}`)),
  ];
}

export function recordLookups({ project, addInput }: Context, id: string): void {
  for (const file of placesOfConfig(project, id)) addInput(file);
}

/** Babel keeps the plugins that a JSON config names until that file changes, so the user's own are loaded here. */
export async function withFreshItems({ load }: Context, options: TransformOptions): Promise<TransformOptions> {
  const refresh = (items: PluginItem[] | null | undefined, type: 'plugin' | 'preset'): Promise<PluginItem[]> =>
    Promise.all(
      ((items ?? []) as ConfigItem[]).map(async (item) => {
        const { file, options: given, name, dirname } = item;
        if (!file || file.resolved.includes(`${path.sep}node_modules${path.sep}`)) return item;
        return createConfigItem([await load(file.resolved), given, name] as never, { type, dirname });
      }),
    );
  const [plugins, presets] = await Promise.all([
    refresh(options.plugins, 'plugin'),
    refresh(options.presets, 'preset'),
  ]);
  return { ...options, plugins, presets };
}

/** An error that blames the config rather than the module `id`, if Babel could not find a plugin or preset. */
export function missingPackage({ project, exists }: Context, id: string, error: unknown): UserError | undefined {
  const [, name] =
    /Cannot find (?:package|module) '((?:@[\w-]+\/)?(?:babel-)?(?:preset|plugin)[\w-]*)'/.exec(messageOf(error)) ?? [];
  if (!name) return undefined;
  // The config may give it without its prefix.
  const short = name.replace(/^.*?(preset|plugin)-/, '');
  const config = placesOfConfig(project, id).find((file) => exists(file) && readText(file).includes(short));
  if (!config) return undefined;
  for (const folder of ancestors(path.dirname(config))) exists(path.join(folder, 'node_modules', name, 'package.json'));
  const problem = `names ${name}, which is not installed.`;
  return new UserError(relativeTo(project.root, config), problem, `Run: npm install --save-dev ${name}`, {
    cause: error,
  });
}
