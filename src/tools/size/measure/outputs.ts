import { readFileSync } from 'node:fs';
import path from 'node:path';
import { globSync } from 'tinyglobby';
import type { CurrentBuild } from '../../shared/current-build';
import { scan } from '../../shared/scan';
import { isFile, isWithin, relativeTo } from '../../../base/paths';
import { plannedFiles } from '../../../stages/plan';
import type { Job, Plan, Target } from '../../../stages/plan/types';
import type { Project } from '../../../stages/project';
import { readText } from '../../../base/read-text';
import { sizesOf } from './compress';
import { readMap, sharesOf, sourceLabel } from './source-map';
import type { FileSize } from './types';

/** The built file that a consumer's bundler takes for a subpath. */
export interface Entry {
  subpath: string;
  file: string;
  target: Target;
  /** Whether it is an ES module. */
  shakes: boolean;
  hasDefault: boolean;
}

/** The code and the styles among the outputs. They are found on the disk, where a hook or a script may have added some. */
export async function measureFiles(
  { project: { root }, result }: CurrentBuild,
  plan: Plan,
  withShares: boolean,
): Promise<FileSize[]> {
  const folders = new Set([plan.outDir, ...plan.jobs.map(({ dir }) => dir)]);
  const found = [...folders]
    .filter((folder) => !isWithin(folder, plan.sourceRoot) && !isWithin(folder, root))
    .flatMap((cwd) =>
      globSync('**/*.{js,cjs,mjs,css}', { cwd, ignore: ['**/node_modules/**'] }).map((file) => path.join(cwd, file)),
    );
  const built = (result?.files ?? [])
    .filter(({ gzip }) => gzip !== undefined)
    .map((file) => path.join(root, file.path));
  const planned = plannedFiles(plan).flatMap(({ file, kind }) => (kind !== 'types' && isFile(file) ? [file] : []));
  const files = [...new Set([...planned, ...found, ...built])];
  const sizes: FileSize[] = [];
  for (const file of files) {
    const bytes = readFileSync(file);
    const map = withShares ? readMap(file, bytes.toString()) : undefined;
    const shares = map && sharesOf(bytes.toString(), map, ({ source }) => sourceLabel(root, source));
    sizes.push({ path: relativeTo(root, file), ...(await sizesOf(bytes)), shares });
  }
  return sizes.sort((a, b) => (a.path < b.path ? -1 : 1));
}

/** Lower for the job that a production bundle for the browser would sooner take. */
function rank({ format, formatName, env, target }: Job): number {
  const byFormat =
    format === 'esm' ? Math.max(0, ['modern', 'esm', 'esm-browser'].indexOf(formatName)) : format === 'cjs' ? 3 : 4;
  return byFormat * 100 + ['production', undefined, 'development'].indexOf(env) * 10 + (target === 'browser' ? 0 : 1);
}

/** Each public entry that has a build for bundlers. */
export function entriesOf({ pkg }: Project, plan: Plan): Entry[] {
  const jobs = plan.jobs
    .filter(({ format }) => ['esm', 'cjs', 'umd'].includes(format))
    .sort((a, b) => rank(a) - rank(b));
  const named = Object.entries(plan.subpaths).map(
    ([specifier, source]) => [`.${specifier.slice(pkg.name?.length ?? 0)}`, source] as const,
  );
  const first = jobs.flatMap(({ entries }) => entries).find(({ executable }) => !executable)?.source;
  const subpaths = named.length > 0 || !first ? named : [['.', first] as const];
  return subpaths
    .flatMap(([subpath, source]): Entry[] => {
      const candidates = jobs.flatMap((job) =>
        job.entries.filter((one) => one.source === source && isFile(one.file)).map(({ file }) => ({ job, file })),
      );
      const [best] = candidates;
      if (!best) return [];
      const shakes = best.job.format === 'esm';
      const hasDefault = shakes && (scan(readText(best.file))?.exports?.includes('default') ?? false);
      return [{ subpath, file: best.file, target: best.job.target, shakes, hasDefault }];
    })
    .sort((a, b) => (a.subpath < b.subpath ? -1 : 1));
}
