import { createRequire } from 'node:module';
import path from 'node:path';
import { globSync } from 'tinyglobby';
import type { Warning } from '../../../base/errors';
import { toList } from '../../../stages/project/options/specs/spec';
import { isFile } from '../../../base/paths';
import { findInstalled, readManifest } from '../../../stages/project/package-json';
import { ownEnvironment } from '../settings/environments';
import { OWN_FILES, claimForOurs, presetConfig } from './defaults';
import { withoutLeftovers } from './leftovers';
import { asConfig, readConfig, type UserConfig } from './user-config';

export type JestConfig = Record<string, unknown>;
type Warn = (warning: Warning) => void;

/** Jest looks in the project first, where an older tool may have left an environment that this Jest cannot use. */
export function usableEnvironment(name: string, rootDir: string): string {
  const short = name.replace(/^jest-environment-/, '');
  if (short !== 'jsdom' && short !== 'node') return name;
  const theirs = findInstalled(rootDir, `jest-environment-${short}`);
  return theirs && parseInt(readManifest(theirs).version ?? '0', 10) >= 30 ? name : ownEnvironment(short);
}

/** What another preset sets. If it cannot be loaded, Jest says so. */
function readPreset(name: string, rootDir: string): JestConfig {
  const specifier = name.replace('<rootDir>', rootDir);
  const isPath = specifier.startsWith('.') || path.isAbsolute(specifier);
  try {
    const loaded = createRequire(path.join(rootDir, 'package.json'))(
      isPath ? specifier : `${specifier}/jest-preset`,
    ) as JestConfig;
    return (loaded.default as JestConfig | undefined) ?? loaded;
  } catch {
    return {};
  }
}

async function projectsOf(root: string, { where, value }: UserConfig): Promise<UserConfig[]> {
  const lists = toList(value.projects).map(async (project) => {
    if (typeof project !== 'string') return asConfig(project, where, value.rootDir);
    const pattern = project.replace(/^<rootDir>\/?/, './');
    const found = pattern.includes('*')
      ? globSync(pattern, { cwd: value.rootDir, onlyFiles: false, expandDirectories: false })
      : [pattern];
    const targets = found.map((one) => path.resolve(value.rootDir, one)).sort();
    const usable = targets.filter((one) => !isFile(one) || /\.([cm]?[jt]s|json)$/.test(one));
    return Promise.all(usable.map((one) => readConfig(root, one)));
  });
  return (await Promise.all(lists)).flat();
}

/** The project's config over ours, key by key. As with any preset, its `transform` adds to ours and is tried first. */
export async function mergeConfig(root: string, user: UserConfig, warn: Warn, isProject = false): Promise<JestConfig> {
  const { preset, projects, ...config } = withoutLeftovers(user, warn);
  const ours = presetConfig() as JestConfig;
  const other = typeof preset === 'string' && preset !== 'tsx-pack' ? readPreset(preset, config.rootDir) : undefined;
  const first = { ...(config.transform as object), ...(other?.transform as object), ...(config.transform as object) };
  // A transform expects packages only where `transformIgnorePatterns` lets them through, which Jest's default does not.
  const ignored = config.transformIgnorePatterns ?? other?.transformIgnorePatterns;
  const packages = ignored ? {} : claimForOurs('/node_modules/');
  const merged: JestConfig = {
    ...Object.fromEntries(Object.entries(ours).filter(([key]) => other?.[key] === undefined)),
    ...Object.fromEntries(Object.entries(config).filter(([, value]) => value !== undefined)),
    ...(other && { preset }),
    transform: { ...packages, ...first, ...(ours.transform as object), ...first },
    transformIgnorePatterns: ignored ? [...toList(ignored), OWN_FILES] : ours.transformIgnorePatterns,
    setupFilesAfterEnv: [...toList(ours.setupFilesAfterEnv), ...toList(config.setupFilesAfterEnv)],
  };
  if (typeof merged.testEnvironment === 'string') {
    merged.testEnvironment = usableEnvironment(merged.testEnvironment, config.rootDir);
  }
  if (projects && !isProject) {
    const parts = await projectsOf(root, user);
    merged.projects = await Promise.all(parts.map((part) => mergeConfig(root, part, warn, true)));
  }
  return merged;
}
