import type { Program } from 'estree';
import type { Job } from '../../plan/types';
import type { Project } from '../../project';
import { findGlobals } from '../../../base/ast';
import { isJavaScript, isTypeScript } from '../../../base/file-kinds';

/** A line that starts an import or export statement. It tells the usual ES module without parsing it. */
export const MODULE_LINE = /^\s*(import\b(?!\s*\(| \w+ =)|export\b(?! =))/m;

export function hasModuleSyntax({ body }: Program): boolean {
  return body.some(({ type }) => /^(Import|Export\w+)Declaration$/.test(type));
}

/** Whether code exports in the CommonJS way. A mention of `module` in a string, or a local `exports`, does not count. */
export function isCommonJs(ast: Program, code: string): boolean {
  return !hasModuleSyntax(ast) && findGlobals(ast, code, ['module', 'exports']).length > 0;
}

/** Whether a `require` of a package can stay a call in the job's output. */
export function hasRequire({ format, target }: Job): boolean {
  return format === 'cjs' || (format === 'esm' && target === 'node');
}

/** Whether plain `tsc` would make CommonJS of a file's import and export statements, as the tsconfig asks. */
export function compilesToCommonJs({ pkg, tsconfig }: Project, file: string): boolean {
  const { module = '', allowJs } = tsconfig.compilerOptions;
  if (/\.m[jt]s$/.test(file) || !(isTypeScript(file) || (allowJs && isJavaScript(file)))) return false;
  if (file.endsWith('.cts')) return module !== 'preserve';
  return module === 'commonjs' || (pkg.type !== 'module' && /^node(\d+|next)$/.test(module));
}
