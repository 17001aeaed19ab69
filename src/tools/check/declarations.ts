import path from 'node:path';
import ts from 'typescript';
import { isDeclaration } from '../../base/file-kinds';
import { isFile, isWithin, relativeTo } from '../../base/paths';
import { packageNameOf } from '../../stages/project/package-json';
import { isRelative } from '../../stages/project/resolve';
import { declaredNames } from '../consumer/consumer';
import { namesIn, type DeclaredNames } from '../consumer/declared-names';
import type { Examination } from './examination';
import { missingFile, undeclared } from './files';
import type { Loader } from '../consumer/probe';
import type { Finding } from './types';

export interface Declared extends DeclaredNames {
  /** Relative to the tarball. */
  file: string;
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
  const host = { ...ts.createCompilerHost(OPTIONS), jsDocParsingMode: ts.JSDocParsingMode?.ParseNone };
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
