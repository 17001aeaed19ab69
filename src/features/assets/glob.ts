import path from 'node:path';
import picomatch from 'picomatch';
import { globSync } from 'tinyglobby';
import type { BuildContext } from '../../stages/bundle/job/context';
import { isFolder, isWithin, relativeTo, toPosix } from '../../base/paths';

export interface Matches {
  /** The folder before the first wildcard. */
  base: string;
  files: string[];
  isGlob: boolean;
}

/** The files that a glob, a folder or a file's path names, sorted. Packages and outputs count only when named. */
export function matchFiles({ project, plan, exists, addFolder }: BuildContext, pattern: string): Matches {
  const literal = path.resolve(project.root, pattern);
  if (exists(literal)) return { base: path.dirname(literal), files: [literal], isGlob: false };
  const isWhole = isFolder(literal);
  const scanned = picomatch.scan(toPosix(pattern), { unescape: true });
  if (!isWhole && !scanned.isGlob) return { base: path.dirname(literal), files: [], isGlob: false };

  const base = isWhole ? literal : path.resolve(project.root, scanned.base);
  const glob = isWhole ? '**' : scanned.glob;
  const isAboveOutputs = isWithin(base, plan.outDir) && base !== plan.outDir && !isWithin(plan.outDir, plan.sourceRoot);
  const ignore = [
    '**/.git/**',
    '**/.DS_Store',
    ...(glob.includes('node_modules') ? [] : ['**/node_modules/**']),
    ...(isAboveOutputs ? [`${relativeTo(base, plan.outDir).replace(/[^\w/]/g, '\\$&')}/**`] : []),
  ];
  const list = (patterns: string[], onlyDirectories: boolean): string[] =>
    globSync(patterns, { cwd: base, dot: isWhole, ignore, onlyDirectories, expandDirectories: false })
      .sort()
      .map((file) => path.resolve(base, file));
  const depth = glob.includes('**') ? ['**'] : glob.split('/').map((_, index) => '*/'.repeat(index).slice(0, -1));
  for (const folder of [base, ...list(depth.filter(Boolean), true)]) addFolder(folder);
  return { base, files: list([glob], false), isGlob: true };
}
