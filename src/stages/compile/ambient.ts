import { readdirSync, type Dirent } from 'node:fs';
import path from 'node:path';
import { codeOf } from '../../base/errors';
import { isDeclaration, isTestOrStory, isTypeScript } from '../../base/file-kinds';
import { readSource } from '../../base/limits';
import { isFile, isFolder, isWithin, relativeTo, toPosix } from '../../base/paths';
import type { Plan } from '../plan/types';
import type { Project } from '../project';
import { resolveImport } from '../project/resolve';
import { readText } from '../../base/read-text';
import { hasMark } from '../../base/mark';

/** A tsconfig pattern, in which only `*`, `?` and `**` are special, and a folder stands for all that is in it. */
function patternToRegExp(pattern: string): RegExp {
  const wildcards: Record<string, string> = { '/**': '(/.*)?', '*': '[^/]*', '?': '[^/]' };
  return new RegExp(
    `^${pattern.replace(/\/\*\*|[*?]|[.+^${}()|[\]\\]/g, (part) => wildcards[part] ?? `\\${part}`)}(/|$)`,
  );
}

/** Whether a TypeScript file affects others that do not import it. */
function isGlobal(text: string): boolean {
  return /\bdeclare\s+(global|module)\b/.test(text) || !/(^|[;}])\s*(import|export)\b/m.test(text);
}

/** `tsc` too passes over a folder that it may not read, such as a database's volume. */
function entriesOf(folder: string): Dirent[] {
  try {
    return readdirSync(folder, { withFileTypes: true });
  } catch (error) {
    if (['EACCES', 'EPERM', 'ENOENT'].includes(codeOf(error) ?? '')) return [];
    throw error;
  }
}

/** The project's files that a `declare module` adds to. The compiler does not load a file for that alone. */
function augmentedBy(project: Project, plan: Plan, file: string, tried: Set<string>): string[] {
  const exists = (one: string): boolean => (tried.add(one), isFile(one));
  return [...readText(file).matchAll(/^\s*declare\s+module\s*['"]([^'"*\n]+)['"]/gm)]
    .map(([, name = '']) => resolveImport(project, name, file, { types: true, subpaths: plan.subpaths, exists }) ?? '')
    .filter((target) => path.isAbsolute(target) && (isTypeScript(target) || isDeclaration(target)));
}

export interface Ambient {
  files: string[];
  /** The TypeScript files that were read to tell, and the folders that were listed. */
  read: string[];
  folders: string[];
}

/**
 * The files that the tsconfig includes and that declare globals or modules. With the entries they are the program's
 * roots: tests, stories and whatever else no entry imports stay out of the build.
 */
export function findAmbient(project: Project, plan: Plan): Ambient {
  const { root, tsconfig } = project;
  const base = toPosix(path.dirname(tsconfig.file ?? path.join(root, 'tsconfig.json')));
  const everything = tsconfig.file
    ? [base]
    : [toPosix(plan.sourceRoot), `${base}/types`, `${base}/typings`, `${base}/*.d.ts`];
  const include = tsconfig.include ?? (tsconfig.files ? [] : everything);
  const excluded = (tsconfig.exclude ?? []).map(patternToRegExp);
  const outputs = [
    ...plan.types.map((entry) => entry.file),
    ...plan.jobs.flatMap((job) => job.entries.map((one) => one.file)),
  ];
  const outFolders = [plan.outDir, tsconfig.compilerOptions.outDir, tsconfig.compilerOptions.declarationDir]
    .concat(outputs.map((file) => path.dirname(file)))
    .filter((folder): folder is string => folder !== undefined && !isWithin(folder, plan.sourceRoot))
    .map((folder) => path.resolve(folder));
  const skipped = new Set([...outFolders, ...outputs]);
  const found = { files: new Set<string>(), read: new Set<string>(), folders: new Set<string>() };

  const isSource = (file: string): boolean =>
    isWithin(plan.sourceRoot, file)
      ? !isTestOrStory(relativeTo(plan.sourceRoot, file))
      : Boolean(tsconfig.include ?? tsconfig.files) &&
        !isTestOrStory(relativeTo(root, file)) &&
        /\bdeclare\s/.test(read(file));
  const read = (file: string): string => (
    found.read.add(file),
    readSource(root, file, (specifier) => resolveImport(project, specifier, file))
  );
  const consider = (file: string): void => {
    if (isDeclaration(file)) {
      // One beside its own source is a leftover of some compiler run, which `tsc` ignores too.
      if (!['.ts', '.tsx'].some((extension) => isFile(file.replace(/\.d\.ts$/, extension)) && file.endsWith('.d.ts'))) {
        (hasMark(readText(file)) ? found.read : found.files).add(file);
      }
    } else if (isTypeScript(file) && isSource(file)) {
      const text = read(file);
      if (isGlobal(text) && /(^|[;}])\s*(declare|interface|type|namespace)\b/m.test(text)) found.files.add(file);
    }
  };
  const walk = (folder: string, pattern: RegExp, depth: number): void => {
    found.folders.add(folder);
    for (const entry of entriesOf(folder)) {
      const file = path.join(folder, entry.name);
      if (/^(\.|node_modules$|bower_components$)/.test(entry.name) || skipped.has(file)) continue;
      if (excluded.some((one) => one.test(toPosix(file)))) continue;
      if (entry.isDirectory()) {
        // A folder with its own package.json, such as a playground, is another program.
        const isOther = !isWithin(plan.sourceRoot, file) && isFile(path.join(file, 'package.json'));
        if (depth > 0 && !isOther) walk(file, pattern, depth - 1);
      } else if (pattern.test(toPosix(file)) && (entry.isFile() || isFile(file))) consider(file);
    }
  };

  for (const pattern of [...include, ...(tsconfig.files ?? [])]) {
    const fixed = path.resolve(pattern.replace(/\/[^/]*[*?].*/, ''));
    const rest = pattern.slice(fixed.length);
    const depth = rest === '' || rest.includes('**') ? Infinity : rest.split('/').length - 2;
    if (isFolder(fixed)) walk(fixed, patternToRegExp(pattern), depth);
    else if (isFile(fixed) && !skipped.has(fixed)) consider(fixed);
    else found.read.add(fixed);
  }
  for (const file of found.files)
    for (const target of augmentedBy(project, plan, file, found.read)) found.files.add(target);
  return { files: [...found.files].sort(), read: [...found.read], folders: [...found.folders] };
}
