import path from 'node:path';
import { UserError } from '../../base/errors';
import { isTypeScript } from '../../base/file-kinds';
import { isWithin, relativeTo } from '../../base/paths';
import type { NamedEntry } from './default-outputs';
import { isForPages } from './formats';
import { groupBy } from '../../base/group-by';
import type { Layout } from './layout';
import { withoutExtension } from './names';
import type { Output } from './outputs';
import type { Promised, Promises } from './promises';
import { isInBuildFolder } from './static-files';
import { variantsOf, type Target } from './targets';
import type { TypesEntry } from './types';

function formatOf({ isModule }: Layout, file: string): TypesEntry['format'] {
  return /\.m[jt]s$/.test(file) || (isModule && !/\.c[jt]s$/.test(file)) ? 'esm' : 'cjs';
}

/** Where TypeScript looks for the declarations of a file that package.json gives none for. */
function siblingOf(file: string): string {
  return `${withoutExtension(file)}.d.${/\.([cm])js$/.exec(file)?.[1] ?? ''}ts`;
}

/** TypeScript reads `types` only where there is no `exports`, so each has declarations of its own. */
function scopeOf({ origin, key }: Target): string {
  return origin === 'exports' || origin === 'imports' ? key : 'fields';
}

/** Whether a consumer who resolves to the code passes the declarations' conditions too. */
function covers(types: Target, code: Target): boolean {
  return types.conditions.every((one) => /^(types|typings|default)\b/.test(one) || code.conditions.includes(one));
}

/** Whether TypeScript, with no conditions of the user's own, can resolve to the file. */
function isResolved({ origin, conditions }: Target): boolean {
  return (
    origin === 'main' ||
    (origin === 'exports' && conditions.every((one) => /^(import|require|node|default)$/.test(one)))
  );
}

/** The declarations that package.json names, but for those of a format that this build leaves out. */
function promisedTypes(promises: Promises, outputs: readonly Output[]): Promised[] {
  const built = new Set(outputs.map(({ file }) => file));
  const code = groupBy(promises.code, scopeOf);
  return promises.types.filter((types) => {
    const described = (code.get(scopeOf(types)) ?? []).filter((one) => covers(types, one));
    const isForOneFormat = types.conditions.includes('import') || types.conditions.includes('require');
    return !isForOneFormat || described.length === 0 || described.some(({ file }) => built.has(file));
  });
}

/** The files whose declarations must stand beside them, since package.json names none that fit their format. */
function uncovered(layout: Layout, promises: Promises, outputs: readonly Output[]): Promised[] {
  const [named, own] = [groupBy(promises.types, scopeOf), groupBy(promises.ownTypes, scopeOf)];
  const withTypes = new Set(promises.types.map(({ source }) => source));
  const plain = new Set(promises.code.filter(isResolved).map(({ key, source }) => `${key} ${source}`));
  const hasOwnFolder = layout.project.tsconfig.compilerOptions.declarationDir !== undefined;
  return outputs.flatMap((output) =>
    output.promises.filter((code) => {
      const isOnlyForm =
        code.origin === 'exports' && !plain.has(`${code.key} ${code.source}`) && !isForPages(output.format);
      if (!isResolved(code) && !isOnlyForm) return false;
      if (!isTypeScript(code.source) && !withTypes.has(code.source)) return false;
      if (own.get(scopeOf(code))?.some((types) => covers(types, code))) return false;
      const types = named.get(scopeOf(code))?.filter((one) => covers(one, code)) ?? [];
      if (code.origin === 'main' && hasOwnFolder && types.length === 0) return false;
      if (variantsOf(code).length > 0 && types.length > 0 && !isResolved(code)) return false;
      return !types.some(({ path: file }) => formatOf(layout, file) === formatOf(layout, code.path));
    }),
  );
}

/** `dist/index.d.ts` and the like, for the entries that package.json says nothing of. */
function defaultTypes(
  layout: Layout,
  promises: Promises,
  entries: readonly NamedEntry[],
  outputs: readonly Output[],
): Omit<TypesEntry, 'format'>[] {
  const { declarationDir } = layout.project.tsconfig.compilerOptions;
  const bySource = groupBy(outputs, ({ source }) => source);
  const hasField = [...promises.types, ...promises.ownTypes].some((types) => scopeOf(types) === 'fields');
  return entries.flatMap(({ source, name, isImplied }) => {
    const own = bySource.get(source) ?? [];
    if (!isImplied || !isTypeScript(source) || own.length === 0 || (hasField && name === 'index')) return [];
    const isElsewhere =
      own.some((one) => one.promises.some(isResolved)) && !own.some(({ file }) => isWithin(layout.outDir, file));
    if (isElsewhere && !declarationDir) return [];
    const files = [path.join(declarationDir ?? layout.outDir, `${name}.d.ts`)];
    const commonjs = own.find((one) => one.format === 'cjs' && one.promises.length === 0);
    if (commonjs && !declarationDir) files.push(siblingOf(commonjs.file));
    return files.map((file) => ({ source, file, field: 'default' }));
  });
}

/** The declaration entries for the outputs that are built. */
export function planTypes(
  layout: Layout,
  promises: Promises,
  entries: readonly NamedEntry[],
  outputs: readonly Output[],
): TypesEntry[] {
  const types = new Map<string, TypesEntry>();
  const add = ({ source, file, field }: Omit<TypesEntry, 'format'>): void => {
    if (!types.has(file)) types.set(file, { source, file, field, format: formatOf(layout, file) });
  };
  for (const promised of promisedTypes(promises, outputs)) {
    const earlier = types.get(promised.file);
    if (earlier && earlier.source !== promised.source) {
      const [one, two] = [earlier, promised].map(({ source }) => relativeTo(layout.root, source));
      const problem = `${earlier.field} and ${promised.field} both name ${promised.path}, from ${one} and from ${two}.`;
      throw new UserError('package.json', problem, 'Give each source its own declarations.');
    }
    add(promised);
  }
  for (const code of uncovered(layout, promises, outputs)) {
    const file = siblingOf(code.file);
    if (isInBuildFolder(layout, code.path) || !layout.tree.isHandWritten(file)) add({ ...code, file });
  }
  for (const entry of defaultTypes(layout, promises, entries, outputs)) add(entry);
  for (const entry of promises.launchedTypes) if (isTypeScript(entry.source)) add(entry);
  return [...types.values()];
}
