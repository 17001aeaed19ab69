import path from 'node:path';
import { statOf } from '../../base/paths';
import { pathsIn } from '../../stages/project/package-json';
import type { BuildResult, OutputFile } from '../../base/outputs';
import type { Project, Projects } from '../../stages/project';
import { optionOf } from '../../stages/project/options/defaults';
import type { WriteRequest } from '../../stages/write/types';

/** The part of a write that the config decides, whether the files were just made or come from the cache. */
export function writeSettings(
  projects: Projects,
): Pick<WriteRequest, 'root' | 'pkg' | 'clean' | 'profiles' | 'avoidsLedger'> {
  const [{ root, pkg, options, profileNames = [] }] = projects;
  const built = projects.map(({ profile = '' }) => profile);
  const others = ['', ...profileNames].filter((name) => !built.includes(name));
  const avoidsLedger = !optionOf(options, 'cache') && profileNames.length === 0;
  return { root, pkg, avoidsLedger, clean: optionOf(options, 'clean'), profiles: { built, others } };
}

/** Notes on each file which profiles made it, where that is known. */
export function withProfiles(files: OutputFile[], made: ReadonlyMap<string, readonly OutputFile[]>): OutputFile[] {
  if (made.size < 2) return files;
  const paths = [...made].map(([profile, own]) => [profile, new Set(own.map((file) => file.path))] as const);
  return files.map((file) => {
    const profiles = paths.flatMap(([profile, own]) => (own.has(file.path) ? profile : []));
    return profiles.length > 0 ? { ...file, profiles } : file;
  });
}

/** Warns of what package.json promises and the disk lacks. That is asked after the write, and never cached. */
export async function withPromises(projects: Projects, result: BuildResult): Promise<BuildResult> {
  const { brokenPromises } = await import('../../stages/verify/promises');
  return { ...result, warnings: [...result.warnings, ...brokenPromises(projects, result.files)] };
}

/**
 * Each path that package.json may mean and that is there now. While these stay, so do promises that were kept.
 * Undefined if it has a pattern, whose files only the check itself knows.
 */
export function namedPaths({ root, pkg }: Project): string[] | undefined {
  const { exports, imports, typesVersions, publishConfig } = pkg;
  if (pathsIn([exports, imports, typesVersions, publishConfig]).some((text) => text.includes('*'))) return undefined;
  return pathsIn(pkg)
    .flatMap((text) => [text, `${text}.js`].map((name) => path.join(root, name)))
    .filter((file) => statOf(file));
}
