import { isBuiltin } from 'node:module';
import path from 'node:path';
import { specifiersIn } from '../../../features/assertions/calls/imports';
import { isInstalled, isJavaScript, isTypeScript } from '../../../base/file-kinds';
import { isFile } from '../../../base/paths';
import type { Project } from '../../../stages/project';
import { declares, findInstalled, packageNameOf } from '../../../stages/project/package-json';
import { isRelative, resolveImport } from '../../../stages/project/resolve';
import { readText } from '../../../base/read-text';

/** What the entries lead to. It is read from the text, so it needs no compiler and no install. */
export interface Survey {
  /** The text of each of the project's modules. */
  code: Map<string, string>;
  /** The specifiers that name a package. */
  imports: string[];
  /** Every specifier, as written. */
  specifiers: string[];
}

export function survey(project: Project, entries: readonly string[], alias: Record<string, string> = {}): Survey {
  const { root, pkg } = project;
  const code = new Map<string, string>();
  const [imports, specifiers] = [new Set<string>(), new Set<string>()];
  const files = new Set(entries.map((entry) => path.resolve(root, entry)));
  for (const file of files) {
    if (!isFile(file) || !(isTypeScript(file) || isJavaScript(file)) || isInstalled(root, file)) continue;
    const text = readText(file);
    code.set(file, text);
    for (const written of specifiersIn(text.replace(/^(import|export) type\b[^'"=]*from\s*['"].*/gm, ''))) {
      specifiers.add(written);
      const aliased = Object.hasOwn(alias, written) ? alias[written] : undefined;
      const specifier = aliased && isRelative(aliased) ? path.resolve(root, aliased) : (aliased ?? written);
      const target = resolveImport(project, specifier, file);
      if (target === undefined) continue;
      const name = packageNameOf(target);
      if (path.isAbsolute(target)) files.add(target);
      else if (declares(pkg, name) || (!isBuiltin(target) && findInstalled(root, name))) imports.add(target);
    }
  }
  // An entry that a script makes just before it builds may import any of them.
  if (entries.some((entry) => !isFile(path.resolve(root, entry))))
    for (const name of Object.keys({ ...pkg.dependencies, ...pkg.peerDependencies })) imports.add(name);
  return { code, imports: [...imports].sort(), specifiers: [...specifiers] };
}

export function has({ code }: Survey, pattern: RegExp): boolean {
  return [...code.values()].some((text) => pattern.test(text));
}

export function hasJsx({ code }: Survey): boolean {
  return [...code].some(([file, text]) => !/\.[cm]?ts$/.test(file) && /<\/[\w.]*>|\/>/.test(text));
}

/** The imported packages that neither `dependencies` nor `peerDependencies` has. */
export function undeclaredForConsumers({ pkg }: Project, { imports }: Survey): string[] {
  const kept = { ...pkg.dependencies, ...pkg.peerDependencies };
  return [...new Set(imports.map(packageNameOf))].filter((name) => !Object.hasOwn(kept, name));
}

/** The global that Rollup guesses: what the sources call the package's default or namespace, else its last name. */
export function guessedGlobal({ code }: Survey, specifier: string): string {
  const names = [...code.values()].flatMap((text) =>
    [...text.matchAll(/\bimport\s+(?:\*\s*as\s+)?(?!type\b)([\w$]+)(?:\s*,[^'"]*|\s+)from\s*['"]([^'"]+)/g)]
      .filter((match) => match[2] === specifier)
      .map((match) => match[1]),
  );
  const count = (name?: string): number => names.filter((one) => one === name).length;
  const last = path.posix.basename(specifier).replace(/-(\w)/g, (_, next: string) => next.toUpperCase());
  return names.toSorted((a, b) => count(b) - count(a))[0] ?? last.replace(/[^\w$]/g, '_').replace(/^\d/, '_$&');
}
