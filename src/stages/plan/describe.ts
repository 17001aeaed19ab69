import type { Warning } from '../../base/errors';
import { relativeTo } from '../../base/paths';
import type { Project } from '../project';
import { plannedFiles, type PlannedFile } from './planned-files';
import type { Job, Plan } from './types';

/** One Rollup run: files that share their chunks. */
export interface JobDescription extends Pick<Job, 'env' | 'target' | 'minify' | 'sourcemap' | 'bundle'> {
  format: Job['formatName'];
  /** `es5`, `es2020`, `esnext`, or the browsers to support. */
  syntax: string | string[];
  preserveModules: boolean;
  /** The global of `umd` and `iife`. */
  globalName?: string;
  files: string[];
}

/** A plan as plain data. Paths are relative to the project, with forward slashes. */
export interface PlanDescription {
  name?: string;
  profile?: string;
  outDir: string;
  sourceRoot: string;
  files: PlannedFile[];
  jobs: JobDescription[];
  /** The source of each public specifier, such as `my-lib/peek`. */
  subpaths: Record<string, string>;
  warnings: Warning[];
}

function syntaxOf({ level }: Job): JobDescription['syntax'] {
  if ('browsers' in level) return [...level.browsers];
  return level.year === Infinity ? 'esnext' : `es${level.year}${level.loose ? ' (loose)' : ''}`;
}

export function describePlan({ root, pkg, profile }: Project, plan: Plan): PlanDescription {
  const relative = (file: string): string => relativeTo(root, file);
  return {
    ...(pkg.name && { name: pkg.name }),
    ...(profile && { profile }),
    outDir: relative(plan.outDir),
    sourceRoot: relative(plan.sourceRoot),
    files: plannedFiles(plan).map((one) => ({ ...one, file: relative(one.file), source: relative(one.source) })),
    jobs: plan.jobs.map((job) => ({
      format: job.formatName,
      ...(job.env && { env: job.env }),
      target: job.target,
      syntax: syntaxOf(job),
      minify: job.minify,
      sourcemap: job.sourcemap,
      bundle: job.bundle,
      preserveModules: job.moduleSuffix !== undefined,
      ...((job.format === 'umd' || job.format === 'iife') && { globalName: job.globalName }),
      files: job.entries.map(({ file }) => relative(file)),
    })),
    subpaths: Object.fromEntries(Object.entries(plan.subpaths).map(([name, source]) => [name, relative(source)])),
    warnings: plan.warnings,
  };
}
