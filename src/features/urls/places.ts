import { createHash } from 'node:crypto';
import path from 'node:path';
import { isInstalled } from '../../base/file-kinds';
import { isWithin, relativeTo } from '../../base/paths';
import type { JobContext } from '../../stages/bundle/job/context';
import { stableName } from '../styles/scope';

/** The folder in which a job's shipped files go. Jobs share one where they can, so that a file is there once. */
export function homeOf({ project, plan, job }: JobContext): string {
  const chunks = path.dirname(path.join(job.dir, job.chunkFileNames));
  return isWithin(plan.outDir, chunks) && plan.outDir !== project.root ? plan.outDir : chunks;
}

/** Where a file goes in `assets`, under a name that no other has. */
export function apartPlaceOf(context: JobContext, file: string): string {
  const { name, ext } = path.parse(file);
  const hash = createHash('sha256').update(stableName(context.project.root, file)).digest('hex').slice(0, 8);
  return path.join(homeOf(context), 'assets', `${name}-${hash}${ext}`);
}

/** A source keeps its path: `src/data/a.wasm` goes to `dist/data/a.wasm`. Any other file goes in `assets`. */
export function placeOf(context: JobContext, file: string): string {
  const { project, plan } = context;
  const isSource = isWithin(plan.sourceRoot, file) && !isInstalled(project.root, file);
  // The build makes files of these kinds itself, and a package.json would change how Node reads those beside it.
  const mayClash = /(\.(css|map|d\.[cm]?ts)|[\\/]package\.json)$/.test(file);
  return isSource && !mayClash
    ? path.join(homeOf(context), relativeTo(plan.sourceRoot, file))
    : apartPlaceOf(context, file);
}
