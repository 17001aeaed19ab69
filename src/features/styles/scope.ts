import { createHash } from 'node:crypto';
import path from 'node:path';
import { UserError } from '../../base/errors';
import { isInstalled } from '../../base/file-kinds';
import { relativeTo } from '../../base/paths';
import type { Project } from '../../stages/project';

const DEFAULT_PATTERN = '[local]_[hash:base64:6]';

/** Whether a stylesheet is a CSS module. microbundle's flag spells the default `null`. */
export function isScoped({ root, options: { cssModules: option } }: Project, file: string): boolean {
  if (option === false) return false;
  if (/\.module\.\w+$/.test(file)) return true;
  // A package's stylesheet goes with class names that are written in its code.
  return option !== undefined && option !== 'null' && !isInstalled(root, file);
}

/** A file's name wherever the project lies, and however its packages are installed. */
export function stableName(root: string, file: string): string {
  const relative = relativeTo(root, file);
  return isInstalled(root, file) ? relative.replace(/^.*node_modules\//, 'node_modules/') : relative;
}

/** Names the classes of one CSS module. A name depends on the package's name, the file's path and the class alone. */
export function classNamer({ root, pkg, options }: Project, file: string, css: string): (local: string) => string {
  const { cssModules } = options;
  const pattern = typeof cssModules === 'string' && cssModules !== 'null' ? cssModules : DEFAULT_PATTERN;
  const refuse = (problem: string): never => {
    const remedy = 'Use [local], [name], [folder], [path], [ext], [hash] or [hash:base64:5], as in "lib-[local]".';
    throw new UserError('cssModules', `the pattern "${pattern}" ${problem}`, remedy);
  };
  if (!/\[local\]|hash/.test(pattern)) refuse('gives every class the same name: it needs [local] or [hash].');
  const stable = stableName(root, file);
  const { dir, name, ext } = path.posix.parse(stable);
  const parts = new Map([
    ['name', name],
    ['folder', path.posix.basename(dir)],
    ['path', dir && `${dir}/`],
    ['ext', ext.slice(1)],
  ]);
  const expand = (placeholder: string, local: string): string => {
    const hash = /^(?:\w+:)?(content)?hash(?::([a-z]\w*))?(?::(\d+))?$/.exec(placeholder);
    if (!hash) return parts.get(placeholder) ?? refuse(`has an unknown part, [${placeholder}].`);
    const [, ofContent, encoding = 'hex', length = 8] = hash;
    return createHash('sha256')
      .update([pkg.name, stable, local, ofContent && css].join('\0'))
      .digest(encoding === 'hex' ? 'hex' : 'base64url')
      .slice(0, Number(length));
  };
  return (local) =>
    pattern
      .split('[local]')
      .map((part) =>
        part.replace(/\[([^\]]*)\]/g, (_, inner: string) => expand(inner, local)).replace(/[^\w\u00a0-\uffff-]/g, '-'),
      )
      .join(local)
      .replace(/^(?=-?\d|--)/, '_');
}
