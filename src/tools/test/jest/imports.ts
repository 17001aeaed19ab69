import path from 'node:path';
import { aliasFor } from '../../../stages/bundle/job/externals';
import { isDeclaration, isInstalled, isJavaScript, isTestOrStory, isTypeScript } from '../../../base/file-kinds';
import { isWithin, relativeTo } from '../../../base/paths';
import { resolveImport } from '../../../stages/project/resolve';
import { isBuilt, type Setup } from '../settings/setup';
import type { Variant } from '../settings/variants';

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

const SPECIFIER = /\b(?:from|import|require|requireActual|mock|doMock)\s*\(?\s*(['"`])([^'"`\n]+)\1/g;

/** Code to end a module with, which notes what it imports. Jest keeps no record of who imported what. */
export function importsNote(file: string, compiled: string): string {
  const code = compiled.replace(/^\s*(\/\/.*|\/\*[^]*?\*\/)/gm, '');
  const note: Note = [file, [...code.matchAll(SPECIFIER)].map((match) => match[2] ?? '')];
  return `\n;(globalThis[globalThis.Symbol.for('${NOTES}')] ??= []).push(${JSON.stringify(note)});\n`;
}

export function reachOf(setup: Setup, variant: Variant, { test, notes }: Loaded): Reach {
  const { project, sourceRoot, subpaths, target } = setup;
  const imports = new Map(notes);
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
    for (const file of (imports.get(importer) ?? []).flatMap((specifier) => resolve(specifier, importer))) {
      if (variant.files[file] || isBuilt(setup, file)) reach.usesBuild = true;
      else if (isInternal(file)) reach.internals.push(file);
      else seen.add(file);
    }
  }
  return reach;
}
