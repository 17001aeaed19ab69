import { minVersion, parse, satisfies, validRange, type SemVer } from 'semver';
import { ancestors } from '../../../base/paths';
import type { Project } from '../../../stages/project';
import { findInstalled, readManifest, readPackageJson } from '../../../stages/project/package-json';
import { hasBabelConfig, readBrowsers } from '../../../stages/project/surroundings';
import { readTsconfig } from '../../../stages/project/tsconfig';
import type { PackageJson } from '../../../stages/project/types';

export const HOOK_FILES = ['tsdx.config.js', 'dts.config.js', 'dts.config.cjs', 'dts.config.ts', 'tszip.config.js'];

/** Enough of a project to plan with. It runs no config file, since those may need packages that are not installed. */
export async function readOldProject(root: string, tsconfig?: string): Promise<Project> {
  const pkg = readPackageJson(root);
  return {
    root,
    pkg,
    options: {},
    tsconfig: readTsconfig(root, tsconfig, []),
    compiler: { name: 'classic', version: '' },
    browsers: await readBrowsers(root, pkg, []),
    hasBabelConfig: hasBabelConfig(root, pkg, []),
    inputs: [],
  };
}

/** The version of a package that the project has installed, else the oldest that it or a package around it allows. */
export function versionOf(root: string, pkg: PackageJson, name: string): SemVer | undefined {
  const folder = findInstalled(root, name);
  const installed = parse(folder && readManifest(folder).version);
  const declared = [pkg, ...ancestors(root).map((one) => readManifest(one))]
    .map(({ devDependencies, dependencies }) => devDependencies?.[name] ?? dependencies?.[name])
    .find((one) => one !== undefined);
  const range = validRange(declared ?? '*') ?? '*';
  if (installed && satisfies(installed, range, { includePrerelease: true })) return installed;
  return range === '*' ? undefined : (minVersion(range) ?? undefined);
}
