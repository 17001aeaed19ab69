import path from 'node:path';
import type { Warning } from '../../base/errors';
import { isDeclaration, isJavaScript } from '../../base/file-kinds';
import { isFile, isFolder, relativeTo } from '../../base/paths';
import { diskTree } from '../plan/disk-tree';
import { plannedFiles } from '../plan/planned-files';
import type { Target } from '../plan/targets';
import type { Plan } from '../plan/types';
import type { Project } from '../project';
import { optionOf } from '../project/options/defaults';
import { starIn } from '../project/subpaths';

/** Fields that name a file, but no code that the plan could build. */
export const OTHER_FIELDS = ['style', 'sass', 'react-native', 'svelte'];

export type Planned = [project: Project, plan: Plan];

/** Whether a target names a file, given relative to the project. */
export function isNamedBy(target: Target, file: string): boolean {
  return target.path === file || starIn(target.path, file) !== undefined;
}

/** For a pattern, one file is enough. */
export function isThere(root: string, { origin, path: file }: Target): boolean {
  if (file.includes('*')) {
    const folder = file.replace(/[^/]*\*.*$/s, '').replace(/[()[\]{}!?+@|]/g, '\\$&');
    return diskTree(root)
      .glob(`${folder}**`)
      .some((one) => starIn(file, relativeTo(root, one)) !== undefined);
  }
  const absolute = path.join(root, file);
  if (file.endsWith('/')) return isFolder(absolute);
  return isFile(absolute) || (OTHER_FIELDS.includes(origin) && (isFolder(absolute) || isFile(`${absolute}.js`)));
}

/** Why a file is missing, and what to do. Undefined where the user has asked for that, or has been told. */
function whyMissing([project, plan]: Planned, target: Target): [reason: string, remedy: string] | undefined {
  const { root, options } = project;
  const { field, path: file } = target;
  const isIt = (one: string): boolean => isNamedBy(target, relativeTo(root, one));
  const cause = Object.entries(plan.leftOut ?? {}).find(([one]) => isIt(one))?.[1];
  const orSkip = `If something else makes it, add "${file}" to "skip".`;
  if (cause === 'skip' || plan.warnings.some(({ problem }) => problem.startsWith(`${field} names ${file},`)))
    return undefined;
  if (cause === 'format')
    return ['--format leaves its format out', 'Add that format to --format. To leave it out on purpose, use --skip.'];
  if (isDeclaration(file) && !optionOf(options, 'types'))
    return ['declarations are turned off', 'Turn "types" on. If something else makes them, use --skip types instead.'];
  const planned = plannedFiles(plan);
  if (planned.some((one) => isIt(one.file)))
    return [
      'the rollup() hook has moved or dropped it',
      'Have the hook keep output.file, or name its file in package.json.',
    ];
  if (planned.some((one) => one.field === field))
    return [
      `--outDir has put it in ${relativeTo(root, plan.outDir)}`,
      'Name that folder in package.json, or drop --outDir.',
    ];
  if (file.endsWith('.css') && options.css === 'inline')
    return [
      '--css inline puts the styles into the JavaScript',
      'Remove the path from package.json, or drop --css inline.',
    ];
  if (file.endsWith('.css'))
    return [
      'no stylesheet leads to it',
      `Import a stylesheet from an entry, or add one of that name to the sources. ${orSkip}`,
    ];
  if (isJavaScript(file) || isDeclaration(file))
    return ['there is no source for it', `Add one, or set "entries". ${orSkip}`];
  return ['nothing in the build makes it', `Add the file, or copy it with "assets". ${orSkip}`];
}

/** The warning for a file that is not there, unless some profile leaves it out on purpose. */
export function missingFile(planned: readonly Planned[], target: Target): Warning | undefined {
  const answers = planned.map((one) => whyMissing(one, target));
  if (answers.includes(undefined)) return undefined;
  const [reason, remedy] = answers[0] ?? [];
  return {
    where: 'package.json',
    problem: `${target.field} names ${target.path}, which is missing: ${reason}.`,
    remedy,
  };
}
