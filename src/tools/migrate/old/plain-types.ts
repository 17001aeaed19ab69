import { isTypeScript } from '../../../base/file-kinds';
import type { Project } from '../../../stages/project';
import type { Options } from '../../../stages/project/options';
import { subpathMap } from '../../../stages/project/subpaths';
import { has, type Survey } from './survey';

/** Whether consumers can import files that package.json does not name one by one. */
function isOpen({ pkg }: Project): boolean {
  return !pkg.exports || Object.keys(subpathMap(pkg, 'exports') ?? {}).some((key) => /\*|\/$/.test(key));
}

/**
 * For a tool that published what the compiler wrote. Consumers may import an inner module's types by its path, and
 * those without `esModuleInterop` cannot import a default from `export =`.
 */
export function plainTypesOption(project: Project, found: Survey, { types, exportEquals }: Options): Options {
  const sources = [...found.code.keys()].filter(isTypeScript);
  if (types === false || sources.length === 0) return {};
  // The survey does not follow imports of types.
  const hasInner = sources.length > 1 || has(found, /\bfrom\s*['"]\./);
  return exportEquals || (hasInner && isOpen(project)) ? { plainTypes: true } : {};
}
