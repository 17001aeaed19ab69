import path from 'node:path';
import { UserError } from '../../../base/errors';
import { isWithin } from '../../../base/paths';
import { plannedFiles } from '../../../stages/plan';
import { isBuildFolder } from '../../../stages/plan/names';
import type { Plan } from '../../../stages/plan/types';
import type { Options } from '../../../stages/project/options';
import type { Built, OldBuild } from '../old/types';

/** Where the builds of one package wrote, and will write. */
export function placesOf(
  root: string,
  builds: readonly { old: OldBuild; options: Options; plan: Plan | UserError }[],
): Built {
  const planned = builds.flatMap(({ plan }) => (plan instanceof UserError ? [] : plannedFiles(plan)));
  const outputs = [...planned, ...builds.flatMap(({ old }) => old.outputs ?? [])];
  const sources = outputs.map(({ source }) => path.resolve(root, source));
  const files = outputs.map(({ file }) => path.resolve(root, file)).filter((file) => !sources.includes(file));
  const folders = [...new Set(files.map((file) => path.relative(root, file).split(path.sep)[0] ?? ''))]
    .filter(isBuildFolder)
    .map((name) => path.join(root, name))
    .filter((folder) => !sources.some((source) => isWithin(folder, source)));
  const cleans = builds.every(({ options }) => options.clean !== false);
  return { root, files, folders, cleans, edition: Math.min(...builds.map(({ old }) => old.edition ?? 0)) };
}
