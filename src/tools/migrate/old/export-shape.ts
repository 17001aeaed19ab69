import path from 'node:path';
import type * as TypeScript from 'typescript';
import type { Options } from '../../../stages/project/options';
import { isFile } from '../../../base/paths';
import type { Project } from '../../../stages/project';
import { resolveImport } from '../../../stages/project/resolve';
import { readText } from '../../../base/read-text';
import type { Note } from './types';

type Shape = 'named' | 'default' | 'both';

/** What each entry exports at run time. Only the checker knows whether `export { A } from './a'` is a type. */
function shapesOf(project: Project, files: readonly string[]): Shape[] {
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- `import()` would copy its thousands of exports
  const ts = require('typescript') as typeof TypeScript;
  const options = { allowJs: true, noLib: true, types: [], jsx: ts.JsxEmit.Preserve, target: ts.ScriptTarget.ESNext };
  const program = ts.createProgram(files, options, {
    ...ts.createCompilerHost(options),
    resolveModuleNames: (names, importer) =>
      names.map((name) => {
        const file = resolveImport(project, name, importer);
        return file && path.isAbsolute(file) && /\.[cm]?[jt]sx?$/.test(file) ? { resolvedFileName: file } : undefined;
      }),
  });
  const checker = program.getTypeChecker();
  const isValue = (symbol: TypeScript.Symbol): boolean => {
    if (!(symbol.flags & ts.SymbolFlags.Alias)) return Boolean(symbol.flags & ts.SymbolFlags.Value);
    if (symbol.declarations?.every(ts.isTypeOnlyImportOrExportDeclaration)) return false;
    const target = checker.getAliasedSymbol(symbol);
    return checker.isUnknownSymbol(target) || isValue(target);
  };
  const passesPackageOn = (node: TypeScript.Statement): boolean =>
    ts.isExportDeclaration(node) &&
    !node.exportClause &&
    !node.isTypeOnly &&
    !checker.getSymbolAtLocation(node.moduleSpecifier ?? node);
  return files.map((file) => {
    const source = program.getSourceFile(file);
    const module = source && checker.getSymbolAtLocation(source);
    const names = module
      ? checker
          .getExportsOfModule(module)
          .filter(isValue)
          .map(({ name }) => name)
      : [];
    if (!names.includes('default')) return 'named';
    return names.length > 1 || source?.statements.some(passesPackageOn) ? 'both' : 'default';
  });
}

/** Rollup's `exports: 'auto'`, which the tool used, gives a lone default export as `module.exports`. */
export function loneDefaultOption(project: Project, entries: readonly string[], where: string, note: Note): Options {
  const candidates = [...new Set(entries)].filter((entry) => {
    const file = path.resolve(project.root, entry);
    return isFile(file) && /\bexport\s+default\b|\bexport\s*(\{[^}]*|\*\s*as\s+)\bdefault\b/.test(readText(file));
  });
  if (candidates.length === 0) return {};
  const shapes = shapesOf(
    project,
    candidates.map((entry) => path.resolve(project.root, entry)),
  );
  const [lone, mixed] = (['default', 'both'] as const).map((shape) => candidates[shapes.indexOf(shape)]);
  if (lone === undefined) return {};
  if (mixed === undefined) return { exportEquals: true };
  note({
    where,
    problem: `require() gave the default export of ${lone} itself, and will now give it as .default.`,
    remedy: `"exportEquals" cannot apply to ${mixed}, which has named exports too. Build ${lone} by itself, with --exportEquals.`,
  });
  return {};
}
