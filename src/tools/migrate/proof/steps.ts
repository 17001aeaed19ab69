import path from 'node:path';
import { isWithin } from '../../../base/paths';
import { isRecord } from '../../../base/read-text';
import type { PackageJson } from '../../../stages/project/types';
import type { BuildStep, Built } from '../old/types';

/** A script of another name may publish or deploy too, and is never run unasked. */
const BUILD_NAMES = ['build', 'compile', 'bundle', 'dist', 'prepare', 'prepack'];

/** What builds a package. `direct` are its scripts that run the tool themselves. */
export function buildSteps(folder: string, { scripts }: PackageJson, direct: readonly string[]): BuildStep[] {
  const all = isRecord(scripts) ? scripts : {};
  const known = BUILD_NAMES.filter((name) => typeof all[name] === 'string');
  if (direct.length === 0) return [{ folder, script: known.includes('build') ? 'build' : undefined }];
  // `run-s build:*` and `prebuild` name no script in full.
  const leadsTo = (name: string, script: string): boolean =>
    script.replace(/^(pre|post)(?=build|compile|bundle)/, '').split(/\W/)[0] === name ||
    String(all[name])
      .split(/[\s"']+|npm:/)
      .includes(script);
  const script = known.find((name) => direct.some((one) => leadsTo(name, one)));
  const names = script ? [script] : direct.filter((one) => BUILD_NAMES.includes(one.split(/\W/)[0] ?? ''));
  return [...new Set(names)].map((name) => ({ folder, script: name }));
}

/** A folder that `--cwd` builds, such as an add-on, is published as a part of the package around it. */
export function byPackage(builds: readonly Built[], packages: readonly string[]): Built[] {
  const ownerOf = ({ root }: Built): string | undefined =>
    packages
      .filter((one) => isWithin(one, root))
      .sort((a, b) => path.relative(a, root).length - path.relative(b, root).length)[0];
  return packages.flatMap((root) => {
    const own = builds.filter((one) => ownerOf(one) === root);
    if (own.length === 0) return [];
    const [files, folders] = [own.flatMap((one) => one.files), own.flatMap((one) => one.folders)];
    const edition = Math.min(...own.map((one) => one.edition));
    return { root, files, folders, cleans: own.every((one) => one.cleans), edition };
  });
}
