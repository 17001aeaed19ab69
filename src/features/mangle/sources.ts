import path from 'node:path';
import type { BuildContext } from '../../stages/bundle/job/context';
import { aliasFor } from '../../stages/bundle/job/externals';
import { isInstalled, isJavaScript, isTypeScript } from '../../base/file-kinds';
import { resolveOptionsOf } from '../../stages/plan/branches';
import { resolveImport } from '../../stages/project/resolve';
import { readText } from '../../base/read-text';
import { surveyModule, type Survey } from './survey';

/**
 * Surveys every module of the project that some job may link, by its path. Names are settled from this before any job
 * runs, so they cannot depend on which runs first, or on what one of them shakes out.
 */
export async function surveySources(context: BuildContext): Promise<Map<string, Survey>> {
  const { project, plan, compilation, exists } = context;
  const surveys = new Map<string, Survey>();
  const files = new Set(plan.jobs.flatMap((job) => job.entries.map(({ source }) => source)));
  for (const file of files) {
    if (!isJavaScript(file) && !isTypeScript(file)) continue;
    context.addInput(file);
    const code = isTypeScript(file) ? ((await compilation.module(file))?.text ?? '') : readText(file);
    const survey = await context.memo(`mangle:survey:${file}`, code, () => surveyModule(code));
    surveys.set(file, survey);
    for (const specifier of survey.imports.filter(Boolean)) {
      const request = aliasFor(context, specifier, file) ?? specifier;
      for (const job of plan.jobs) {
        const options = { ...resolveOptionsOf(project, plan, job), exists };
        const found = resolveImport(project, request, file, options);
        if (found && path.isAbsolute(found) && !isInstalled(project.root, found)) files.add(found);
      }
    }
  }
  return surveys;
}
