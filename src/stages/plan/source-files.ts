import path from 'node:path';
import { isDeclaration, isJavaScript, isTypeScript } from '../../base/file-kinds';
import type { SourceTree } from './types';

const EXTENSIONS = ['.ts', '.tsx', '.js', '.jsx', '.mts', '.mjs', '.cts', '.cjs'];

export function isCode(file: string): boolean {
  return isTypeScript(file) || isJavaScript(file);
}

/** A file that only a compiler can run. */
export function needsCompiling(file: string): boolean {
  return /\.([cm]?ts|[jt]sx)$/.test(file) && !isDeclaration(file);
}

/** The source for a path without an extension: `a.ts`, or else `a/index.ts`. */
export function sourceAt(tree: SourceTree, stem: string): string | undefined {
  for (const base of [stem, path.join(stem, 'index')]) {
    const extension = EXTENSIONS.find((one) => tree.isFile(base + one));
    if (extension) return base + extension;
  }
  return undefined;
}

/** The source that the user names, with or without its extension. */
export function namedSource(tree: SourceTree, file: string): string | undefined {
  return isCode(file) && tree.isFile(file) ? file : sourceAt(tree, file);
}
