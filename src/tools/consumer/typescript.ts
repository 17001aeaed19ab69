import path from 'node:path';
import ts from 'typescript';
import { isDeclaration } from '../../base/file-kinds';
import { isWithin, relativeTo } from '../../base/paths';
import type { Consumer } from './consumer';
import type { Loader } from './probe';

/** A strict consumer's settings. */
export const CONSUMER_OPTIONS: ts.CompilerOptions = {
  module: ts.ModuleKind.NodeNext,
  moduleResolution: ts.ModuleResolutionKind.NodeNext,
  target: ts.ScriptTarget.ESNext,
  strict: true,
  noEmit: true,
  types: [],
};

/** The declaration file that the consumer's TypeScript takes for a specifier. */
export function declarationsFor({ root }: Consumer, specifier: string, loader: Loader): string | undefined {
  const mode = loader === 'import' ? ts.ModuleKind.ESNext : ts.ModuleKind.CommonJS;
  const importer = path.join(root, 'consumer.ts');
  const resolved = ts.resolveModuleName(specifier, importer, CONSUMER_OPTIONS, ts.sys, undefined, undefined, mode);
  const file = resolved.resolvedModule?.resolvedFileName;
  return file && isDeclaration(file) ? file : undefined;
}

/** Whether a file is the package's own, and not that of a dependency. */
export function isOwnFile({ packageDir }: Consumer, file: string): boolean {
  return isWithin(packageDir, file) && !relativeTo(packageDir, file).startsWith('node_modules/');
}

export function consumerHost(options: ts.CompilerOptions): ts.CompilerHost {
  // A project may force a TypeScript older than 5.3 on us, which has no such mode.
  return Object.assign(ts.createCompilerHost(options), { jsDocParsingMode: ts.JSDocParsingMode?.ParseNone });
}
