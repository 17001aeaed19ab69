import { lstatSync, readdirSync } from 'node:fs';
import path from 'node:path';
import validate from 'validate-npm-package-name';
import { UserError } from '../../base/errors';
import { ancestors, isFolder, relativeTo, statOf } from '../../base/paths';

/** Why npm would not publish a new package of this name. */
export function nameProblem(name: string): string | undefined {
  const { errors = [], warnings = [] } = validate(name);
  const [problem] = [...errors, ...warnings];
  if (problem) return problem.replace(/^name /, 'it ').replace('can no longer', 'cannot');
  // The validator looks for these after the scope only.
  return /[~'!()*]|^@\./.test(name) ? 'its scope has special characters' : undefined;
}

export function checkName(name: string): void {
  const problem = nameProblem(name);
  if (!problem) return;
  const isPath = !name.startsWith('@') && /^\.+$|[\\/]/.test(name);
  throw new UserError(
    JSON.stringify(name),
    `is not a valid package name: ${problem}.`,
    isPath
      ? `To choose the folder, give a name and add --dir ${JSON.stringify(name)}.`
      : 'Use lower-case letters, digits and hyphens, as in my-lib or @acme/my-lib.',
  );
}

export function defaultFolder(name: string): string {
  return name.slice(name.indexOf('/') + 1);
}

/** Why a package cannot be created at `root`. */
export function folderProblem(root: string): string | undefined {
  if (isFolder(root)) return readdirSync(root).length > 0 ? 'is not empty' : undefined;
  if (!isFolder(ancestors(root).find(statOf) ?? root)) return 'cannot be a folder, as a file is in the way';
  return lstatSync(root, { throwIfNoEntry: false }) ? 'is a link that leads nowhere' : undefined;
}

export function checkFolder(root: string, cwd: string): void {
  const problem = folderProblem(root);
  if (!problem) return;
  const where = root === cwd ? path.basename(root) : relativeTo(cwd, root);
  throw new UserError(where, `${problem}.`, 'Choose another name, or a new or empty folder with --dir.');
}
