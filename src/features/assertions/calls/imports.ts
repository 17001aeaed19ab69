import path from 'node:path';
import type { JobContext } from '../../../stages/bundle/job/context';
import { aliasFor, resolveOwn } from '../../../stages/bundle/job/externals';

const SPECIFIER = /\b(?:from|import|require)\s*(?:\(\s*(?:\/\*[^]*?\*\/\s*)*)?(['"`])([^'"`\n]+)\1/g;

/** The specifiers in a module's text, without parsing it. It misses none, but may list one that is in a string. */
export function specifiersIn(code: string): string[] {
  const uncommented = code.replace(/^[ \t]*(\/\/|\* (?!as\b)).*$/gm, '');
  return [...new Set([...uncommented.matchAll(SPECIFIER)].map((match) => match[2] ?? ''))];
}

/** The file of the project's that an import means, if it means one. */
export function fileFor(context: JobContext, specifier: string, importer: string): string | undefined {
  const target = resolveOwn(context, aliasFor(context, specifier, importer) ?? specifier, importer);
  return target && path.isAbsolute(target) ? target : undefined;
}
