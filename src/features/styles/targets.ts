import path from 'node:path';
import type { BuildContext } from '../../stages/bundle/job/context';
import { isWithin, relativeTo } from '../../base/paths';
import { readSkip } from '../../stages/plan/skip';
import { pathsIn } from '../../stages/project/package-json';
import { isRecord } from '../../base/read-text';
import { STYLE_EXTENSIONS } from '../../base/imported-files';

/** A stylesheet that package.json promises. */
export interface Target {
  file: string;
  field: 'style' | 'exports';
  /** The stylesheet at the same place among the sources, as `src/theme.scss` is for `dist/theme.css`. */
  source?: string;
}

/** `dist/a` for `dist/a.js`, `dist/a.umd.js` and `dist/a.css` alike. */
export function stemOf(file: string): string {
  return file.replace(/(\.(umd|cjs|esm?|m|module|modern))?(\.(development|production))?(\.min)?\.([cm]?js|css)$/, '');
}

/** The folder of outputs that holds a file. A stylesheet anywhere else is the user's own, and shipped as it is. */
function outputFolderOf({ plan }: BuildContext, file: string): string | undefined {
  return [plan.outDir, ...plan.jobs.map(({ dir }) => dir)].find(
    (folder) => isWithin(folder, file) && !isWithin(folder, plan.sourceRoot) && !isWithin(plan.sourceRoot, file),
  );
}

export function promisedStylesheets(context: BuildContext): Target[] {
  const { project, plan, exists } = context;
  const { root, pkg } = project;
  const skip = readSkip(project);
  const targets = new Map<string, Target>();
  for (const field of ['style', 'exports'] as const) {
    const published = isRecord(pkg.publishConfig) ? pkg.publishConfig[field] : undefined;
    const named = pathsIn(published ?? pkg[field]).filter((one) => one.endsWith('.css') && !one.includes('*'));
    for (const file of named.map((one) => path.resolve(root, one))) {
      const folder = outputFolderOf(context, file);
      if (!folder || targets.has(file) || !skip.keepsFile(file)) continue;
      const stem = path.join(plan.sourceRoot, relativeTo(folder, file).replace(/(\.min)?\.css$/, ''));
      targets.set(file, { file, field, source: STYLE_EXTENSIONS.map((extension) => stem + extension).find(exists) });
    }
  }
  return [...targets.values()];
}

/** Beside `main` and under its name, as with microbundle. */
export function defaultStylesheet(context: BuildContext): string {
  const { project, plan } = context;
  const main = typeof project.pkg.main === 'string' && path.resolve(project.root, project.pkg.main);
  return main && outputFolderOf(context, main) ? `${stemOf(main)}.css` : path.join(plan.outDir, 'index.css');
}
