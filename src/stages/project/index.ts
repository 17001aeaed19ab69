import { realpathSync } from 'node:fs';
import path from 'node:path';
import { UserError } from '../../base/errors';
import { userModules } from '../../base/load/registry';
import { suggest } from '../../base/nearest';
import type { Config, InlineOptions, Options } from './options';
import { optionOf } from './options/defaults';
import { toList } from './options/specs/spec';
import { isFolder } from '../../base/paths';
import { chooseCompiler, declaredTypeScript } from './compiler-choice';
import { withDefaults } from './compiler-defaults';
import { loadConfig } from './config-file';
import { readPackageJson } from './package-json';
import { repeatedKeys } from './repeated-keys';
import { findBabelRoot, hasBabelConfig, readBrowsers } from './surroundings';
import { readTsconfig } from './tsconfig';
import type { Project } from './types';

export type { Project } from './types';

/** One project for each profile that is being built. */
export type Projects = [Project, ...Project[]];

/** The real path of the project's folder. */
export function projectRoot(cwd = '.'): string {
  if (!isFolder(cwd))
    throw new UserError('--cwd', `${path.resolve(cwd)} is not a folder.`, "Name the library's folder.");
  return realpathSync(cwd);
}

/** Later layers win. Maps of names, such as `define`, add up. */
function mergeOptions(layers: readonly Config[]): Config {
  const merged: Config = Object.assign({}, ...layers);
  for (const key of ['define', 'alias', 'globals', 'profiles'] as const) {
    if (merged[key]) merged[key] = Object.assign({}, ...layers.map((layer) => layer[key]));
  }
  return merged;
}

function chooseProfiles(asked: string[], profiles: Record<string, Options>): string[] {
  const known = Object.keys(profiles);
  if (asked.length > 0 && known.length === 0) {
    throw new UserError(
      '--profile',
      'the config has no profiles.',
      'Add "profiles": { "name": { ...options } } to it.',
    );
  }
  const chosen = asked.flatMap((name) => {
    if (known.includes(name)) return name;
    if (name === 'all') return known;
    throw new UserError('--profile', `there is no profile "${name}".`, suggest(name, known));
  });
  return [...new Set(chosen)];
}

/**
 * Reads the project once for each chosen profile, or just once.
 * `inputs` gains each file as it is read, so that a watcher knows what to wait for even when this throws.
 */
export async function loadProjects(inline: InlineOptions = {}, inputs: string[] = []): Promise<Projects> {
  const { cwd, config: configPath, profile: asked, ...flags } = inline;
  const root = projectRoot(cwd);
  // Also those that Babel, PostCSS or a plugin loaded for an earlier build.
  userModules.forget();
  inputs.push(path.join(root, 'package.json'));
  const pkg = readPackageJson(root);
  const config = await loadConfig(root, pkg, configPath, inputs);
  const declared = declaredTypeScript(root, pkg, inputs);
  const babelRoot = findBabelRoot(root, inputs);
  const shared = {
    root,
    pkg,
    warnings: repeatedKeys(root),
    inputs,
    configFile: config.file,
    browsers: await readBrowsers(root, pkg, inputs),
    babelRoot,
  };
  const isBabelConfigured = hasBabelConfig(root, pkg, inputs) || babelRoot !== undefined;
  const { profiles = {} } = mergeOptions([...config.layers, flags]);

  const describe = (profile?: string): Project => {
    const options = mergeOptions([...config.layers, (profile !== undefined && profiles[profile]) || {}, flags]);
    delete options.profiles;
    const written = readTsconfig(root, options.tsconfig, inputs);
    const compilerOptions = withDefaults(written.compilerOptions, declared?.major ?? 5, options);
    const compiler = chooseCompiler(options.compiler, declared, written.compilerOptions);
    const tsconfig = { ...written, compilerOptions };
    const usesBabel = isBabelConfigured && optionOf(options, 'babelConfig');
    return { ...shared, options, profile, compiler, tsconfig, hasBabelConfig: usesBabel };
  };
  const [first, ...others] = chooseProfiles(toList(asked), profiles);
  const projects: Projects = [describe(first), ...others.map(describe)];
  // What the config's functions load later, such as the built package, is no part of the project.
  const read = [...inputs];
  return projects.map((project): Project => ({
    ...project,
    inputs: read,
    profileNames: Object.keys(profiles),
  })) as Projects;
}

/** The project, for commands that have no use for several profiles. */
export async function loadProject(inline: InlineOptions = {}): Promise<Project> {
  return (await loadProjects(inline))[0];
}
