import { UserError } from '../../../base/errors';
import { globalName } from '../../../stages/plan/names';
import type { Plan } from '../../../stages/plan/types';
import type { Project } from '../../../stages/project';
import type { Options } from '../../../stages/project/options';
import type { ToolName } from '../old/types';

/**
 * An old tool gave every script of a command one global. tsx-pack adds its own name to that of any entry but the
 * package's main one, even in a command that builds nothing else, unless `extend` is set.
 */
export function sameGlobalOption(tool: ToolName, project: Project, plan: Plan | UserError): Options {
  // These two make no global unasked.
  const hadGlobal = (tool !== 'tsup' && tool !== 'tsdown') || project.options.name !== undefined;
  if (!hadGlobal || plan instanceof UserError) return {};
  const scripts = plan.jobs.filter(({ format }) => format === 'umd' || format === 'iife');
  return scripts.some((job) => job.globalName !== globalName(project)) ? { extend: true } : {};
}
