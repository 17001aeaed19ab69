import path from 'node:path';
import { globSync, isDynamicPattern } from 'tinyglobby';
import { loadModule } from '../../../base/load';
import { isFile, isFolder, toPosix } from '../../../base/paths';
import { readJson } from '../../../base/read-text';
import { readManifest } from '../../../stages/project/package-json';
import { createPlugin } from './plugin';
import type { Plugin, ViteConfig } from './types';

const EXTENSIONS = ['ts', 'mts', 'cts', 'js', 'mjs', 'cjs'];

function findFile(folder: string, names: readonly string[], extensions = EXTENSIONS): string | undefined {
  return names.flatMap((name) => extensions.map((one) => path.join(folder, `${name}.${one}`))).find(isFile);
}

/** The inline project that means the same as a folder or a config file in the list. */
function projectAt(target: string): ViteConfig {
  const root = isFolder(target) ? target : path.dirname(target);
  const file = isFolder(target) ? findFile(target, ['vitest.config', 'vite.config']) : target;
  const name = (config: ViteConfig): void =>
    void ((config.test ??= {}).name ||= readManifest(root).name || path.basename(root));
  return { root, extends: file, plugins: [{ name: 'tsx-pack:name', config: { order: 'pre', handler: name } }] };
}

function projectsAt(patterns: readonly string[], cwd: string): ViteConfig[] {
  const globs = patterns.filter((one) => isDynamicPattern(one));
  const found = globSync(globs, {
    cwd,
    dot: true,
    onlyFiles: false,
    expandDirectories: false,
    ignore: ['**/node_modules/**'],
  });
  const usable = found.filter((one) => isFolder(path.resolve(cwd, one)) || /\.[cm]?[jt]s$/.test(one));
  const targets = [...patterns.filter((one) => !globs.includes(one)), ...usable.sort()];
  return [...new Set(targets.map((one) => path.resolve(cwd, one)))].map(projectAt);
}

/** A project is an object, a promise of one, or a function that gives one. */
function withPlugin(project: unknown): unknown {
  const add = (config: ViteConfig): ViteConfig => ({ ...config, plugins: [...(config.plugins ?? []), createPlugin()] });
  return typeof project === 'function'
    ? async (env: unknown) => add((await project(env)) as ViteConfig)
    : Promise.resolve(project as ViteConfig).then(add);
}

/** Vitest 3 also takes the list from a file. */
async function readWorkspace(root: string, named: unknown): Promise<unknown> {
  const file =
    typeof named === 'string'
      ? path.resolve(root, named)
      : findFile(root, ['vitest.workspace', 'vitest.projects'], [...EXTENSIONS, 'json']);
  if (file === undefined) return undefined;
  return file.endsWith('.json') ? readJson(root, file) : (await loadModule(root, file)).value;
}

/** Adds our plugin to each of the config's projects, which inherit none. `major` is Vitest's version. */
export function projectsPlugin(cwd: string, major: number): Plugin {
  async function handler(config: ViteConfig): Promise<void> {
    const root = path.resolve(cwd, config.root ?? '.');
    const key = major > 3 || config.test?.projects ? 'projects' : 'workspace';
    const given = config.test?.[key];
    const list = key === 'workspace' && !Array.isArray(given) ? await readWorkspace(root, given) : given;
    if (!Array.isArray(list)) return;
    const patterns = list.filter((one) => typeof one === 'string').map((one) => toPosix(one.replace('<rootDir>', '.')));
    const inline = list.filter((one) => typeof one !== 'string');
    (config.test ??= {})[key] = [...inline, ...projectsAt(patterns, root)].map(withPlugin);
  }
  return { name: 'tsx-pack:projects', config: { order: 'pre', handler } };
}
