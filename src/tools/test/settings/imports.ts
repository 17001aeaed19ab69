import path from 'node:path';
import { aliasFor } from '../../../stages/bundle/job/externals';
import {
  isDeclaration,
  isInstalled,
  isJavaScript,
  isOwnCode,
  isTestOrStory,
  isTypeScript,
} from '../../../base/file-kinds';
import { isWithin, relativeTo } from '../../../base/paths';
import { readText } from '../../../base/read-text';
import { resolveImport } from '../../../stages/project/resolve';
import { isBuilt, type Setup } from './setup';
import type { Variant } from './variants';

/** The name of the global symbol under which modules leave their notes. */
export const NOTES = 'tsx-pack.imports';

export type Note = [file: string, specifiers: string[]];

/** What one test file loaded. */
export interface Loaded {
  test: string;
  notes: Note[];
}

export interface Reach {
  usesBuild: boolean;
  /** The library's sources that the test or its helpers import or mock. */
  internals: string[];
}

const SPECIFIER = /\b(?:from|import|require|(?:require|import)Actual|mock|doMock)\s*\(?\s*(['"`])([^'"`\n]+)\1/g;

/** What a module imports or mocks. It serves a report only, so a pattern will do. */
export function specifiersIn(text: string): string[] {
  const code = text.replace(/^\s*(\/\/.*|\/\*[^]*?\*\/|(import|export) type [^'";]*from\b)/gm, '');
  return [...code.matchAll(SPECIFIER)].map((match) => match[2] ?? '');
}

/** Code to end a module with, which notes what it imports. Jest keeps no record of who imported what. */
export function importsNote(file: string, compiled: string): string {
  const note: Note = [file, specifiersIn(compiled)];
  return `\n;(globalThis[globalThis.Symbol.for('${NOTES}')] ??= []).push(${JSON.stringify(note)});\n`;
}

export function reachOf(setup: Setup, variant: Variant, { test, notes }: Loaded): Reach {
  const { project, sourceRoot, subpaths, target } = setup;
  const imports = new Map(notes);
  // A file that went through the project's own transform has left no note.
  const importsOf = (file: string): string[] =>
    imports.get(file) ?? (isOwnCode(project.root, file) ? specifiersIn(readText(file)) : []);
  const resolve = (specifier: string, importer: string): string[] => {
    const found = resolveImport(project, aliasFor(setup, specifier, importer) ?? specifier, importer, {
      conditions: [target, variant.env],
      subpaths,
    });
    // `..` leads to the package's `main`.
    if (found === undefined && path.resolve(path.dirname(importer), specifier) === project.root)
      return setup.outputs.slice(0, 1);
    return found && path.isAbsolute(found) ? [found] : [];
  };
  const isInternal = (file: string): boolean =>
    (isTypeScript(file) || isJavaScript(file)) &&
    !isDeclaration(file) &&
    isWithin(sourceRoot, file) &&
    !isInstalled(project.root, file) &&
    !isTestOrStory(relativeTo(project.root, file));

  const reach: Reach = { usesBuild: false, internals: [] };
  const seen = new Set([test]);
  for (const importer of seen) {
    for (const file of importsOf(importer).flatMap((specifier) => resolve(specifier, importer))) {
      if (variant.files[file] || isBuilt(setup, file)) reach.usesBuild = true;
      else if (isInternal(file)) reach.internals.push(file);
      else seen.add(file);
    }
  }
  return reach;
}
