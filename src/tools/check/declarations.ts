import path from 'node:path';
import ts from 'typescript';
import { isDeclaration } from '../../base/file-kinds';
import { isFile, isWithin, relativeTo } from '../../base/paths';
import { packageNameOf } from '../../stages/project/package-json';
import { isRelative } from '../../stages/project/resolve';
import { declaredNames } from './consumer';
import type { Examination } from './examination';
import { missingFile, undeclared } from './files';
import type { Finding, Loader } from './types';

export interface Declared {
  /** Relative to the tarball. */
  file: string;
  /** The names that must exist at run time. */
  values: string[];
  /** Those that may: a `const enum`, or a name from a package whose types are not at hand. */
  unsure: string[];
  /** Whether there may be more, behind `export =` or an `export *` that does not resolve. */
  partial: boolean;
}

export interface Declarations {
  of(specifier: string, loader: Loader): Declared | undefined;
  findings: Finding[];
}

const OPTIONS: ts.CompilerOptions = {
  module: ts.ModuleKind.NodeNext,
  moduleResolution: ts.ModuleResolutionKind.NodeNext,
  noLib: true,
  types: [],
};

function isTypeOnly(checker: ts.TypeChecker, symbol: ts.Symbol): boolean {
  const seen = new Set<ts.Symbol>();
  let link: ts.Symbol | undefined = symbol;
  for (; link && link.flags & ts.SymbolFlags.Alias && !seen.has(link); link = checker.getImmediateAliasedSymbol(link)) {
    if (link.declarations?.some(ts.isTypeOnlyImportOrExportDeclaration)) return true;
    seen.add(link);
  }
  return false;
}

/** The `export *` statements that a module's names come through. */
function starsOf(checker: ts.TypeChecker, source: ts.SourceFile): { unresolved: boolean; typesOnly: boolean } {
  const result = { unresolved: false, typesOnly: false };
  const sources = new Set([source]);
  for (const { statements } of sources) {
    for (const node of statements.filter(ts.isExportDeclaration)) {
      if (node.exportClause || !node.moduleSpecifier) continue;
      const target = checker.getSymbolAtLocation(node.moduleSpecifier)?.declarations?.find(ts.isSourceFile);
      if (node.isTypeOnly) result.typesOnly = true;
      else if (target) sources.add(target);
      else result.unresolved = true;
    }
  }
  return result;
}

function namesIn(checker: ts.TypeChecker, source: ts.SourceFile): Omit<Declared, 'file'> | undefined {
  const module = checker.getSymbolAtLocation(source);
  if (!module) return undefined;
  if (module.exports?.has(ts.InternalSymbolName.ExportEquals)) return { values: [], unsure: [], partial: true };
  const stars = starsOf(checker, source);
  const type = checker.getTypeOfSymbol(module);
  const [values, unsure]: [string[], string[]] = [[], []];
  for (const symbol of checker.getExportsOfModule(module)) {
    const target = symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
    if (isTypeOnly(checker, symbol)) continue;
    if (stars.typesOnly && !checker.getPropertyOfType(type, symbol.name)) continue;
    const isErased = (one: ts.Symbol): boolean =>
      Boolean(one.flags & ts.SymbolFlags.ConstEnum) ||
      // A declaration file does not say whether a namespace's members were values.
      (one.flags & ts.SymbolFlags.Value) === ts.SymbolFlags.ValueModule;
    if (checker.isUnknownSymbol(target) || isErased(target)) unsure.push(symbol.name);
    else if (target.flags & ts.SymbolFlags.Value) values.push(symbol.name);
  }
  return { values, unsure, partial: stars.unresolved };
}

/** What one declaration file imports, and consumers would not get. */
function checkImports(examination: Examination, source: ts.SourceFile, ambient: readonly string[]): Finding[] {
  const { packed, consumer } = examination;
  const where = relativeTo(consumer.packageDir, source.fileName);
  return ts.preProcessFile(source.text).importedFiles.flatMap(({ fileName: specifier, pos }): Finding[] => {
    if (isRelative(specifier)) {
      const base = path.posix.join(path.posix.dirname(where), specifier);
      const candidates = [base.replace(/\.([cm]?)[jt]sx?$/, '.d.$1ts'), `${base}.d.ts`, `${base}/index.d.ts`];
      const file = candidates.find((one) => isDeclaration(one) && isFile(path.join(packed.folder, one)));
      return file && !packed.files.has(file) ? [missingFile(examination, file, where, 'imports')] : [];
    }
    const isAugmented = /\bmodule\s*['"]?$/.test(source.text.slice(Math.max(0, pos - 20), pos + 1));
    const typesName = `@types/${packageNameOf(specifier).replace(/^@(.*)\//, '$1__')}`;
    if (isAugmented || ambient.includes(specifier) || declaredNames(packed.manifest).includes(typesName)) return [];
    const finding = undeclared(examination, specifier, where);
    const remedy = 'Consumers need its types: put it, or its @types package, in "dependencies" or "peerDependencies".';
    return finding ? [{ ...finding, remedy }] : [];
  });
}

/** Reads the packed declarations as a consumer's TypeScript would. */
export function readDeclarations(examination: Examination): Declarations {
  const { consumer, subpaths } = examination;
  const importer = path.join(consumer.root, 'consumer.ts');
  const resolve = (specifier: string, loader: Loader): string | undefined => {
    const mode = loader === 'import' ? ts.ModuleKind.ESNext : ts.ModuleKind.CommonJS;
    const { resolvedModule } = ts.resolveModuleName(specifier, importer, OPTIONS, ts.sys, undefined, undefined, mode);
    return resolvedModule && isDeclaration(resolvedModule.resolvedFileName)
      ? resolvedModule.resolvedFileName
      : undefined;
  };
  const roots = subpaths.flatMap(({ specifier }) =>
    [resolve(specifier, 'require') ?? [], resolve(specifier, 'import') ?? []].flat(),
  );
  const host = { ...ts.createCompilerHost(OPTIONS), jsDocParsingMode: ts.JSDocParsingMode.ParseNone };
  const program = ts.createProgram([...new Set(roots)], OPTIONS, host);
  const checker = program.getTypeChecker();
  const ambient = checker.getAmbientModules().map(({ name }) => name.slice(1, -1));
  const isOwn = ({ fileName }: ts.SourceFile): boolean =>
    isWithin(consumer.packageDir, fileName) && !relativeTo(consumer.packageDir, fileName).startsWith('node_modules/');
  return {
    findings: program
      .getSourceFiles()
      .filter(isOwn)
      .flatMap((source) => checkImports(examination, source, ambient)),
    of(specifier, loader) {
      const source = program.getSourceFile(resolve(specifier, loader) ?? '');
      const names = source && namesIn(checker, source);
      return names && { ...names, file: relativeTo(consumer.packageDir, source.fileName) };
    },
  };
}
