import path from 'node:path';
import { type FormatName } from '../project/options/specs/per-output';
import { outputOptionOf } from '../project/options/defaults';
import { askedFormats, isForPages, rollupFormat } from './formats';
import { isDeclaration } from '../../base/file-kinds';
import { groupBy } from '../../base/group-by';
import { nameOf, type Layout } from './layout';
import { mirroredNames } from './mirror';
import type { Output } from './outputs';
import type { Promised, Promises } from './promises';
import type { Skip } from './skip';
import { isMain } from './targets';

/** An entry that can have files under default names. */
export interface NamedEntry {
  source: string;
  /** Its CommonJS file and its declarations, without an extension, in the output folder. */
  name: string;
  /** What its other files start with. */
  stem: string;
  /** Whether it gets CommonJS, ESM and declarations though nothing names them. */
  isImplied: boolean;
}

/** The library's entries, the main one first. */
export function namedEntries(layout: Layout, promises: Promises, promised: readonly Output[]): NamedEntry[] {
  const { main, named, subpaths, code, types, skipped } = promises;
  const hasExports = [...code, ...types, ...skipped].some(({ origin }) => origin === 'exports');
  const exported = new Set([...code, ...types].filter(({ origin }) => origin === 'exports').map((one) => one.source));
  const commands = new Set(promised.filter((one) => one.executable).map((one) => one.source));
  const ofFields = new Set(code.filter(isMain).map((one) => one.source));
  const isLibrary = (source: string): boolean =>
    !isDeclaration(source) && (!commands.has(source) || ofFields.has(source));
  const hasMain = main !== undefined && (!hasExports || ofFields.has(main) || named.has(main));

  const sources = new Set([...(hasMain ? [main] : []), ...named.keys(), ...subpaths.values()]);
  const isOneOfMany = layout.given.length > 1;
  return [...sources].filter(isLibrary).map((source) => {
    const isOnly = source === main && !isOneOfMany;
    const name = isOnly ? 'index' : (named.get(source) ?? nameOf(layout, source));
    const isImplied = !hasExports || (named.has(source) && !exported.has(source) && !ofFields.has(source));
    return { source, name, stem: isOnly ? layout.stem : name, isImplied };
  });
}

type Placed = Pick<Output, 'file' | 'env' | 'isMin'>;

function defaultFiles(layout: Layout, entry: NamedEntry, format: FormatName, taken: ReadonlySet<string>): Placed[] {
  const { outDir, isModule, project } = layout;
  const at = (name: string): string => path.join(outDir, name);
  if (format === 'esm') return [{ file: at(`${entry.stem}.esm.js`) }];
  if (format === 'modern') return [{ file: at(`${entry.stem}.modern.${isModule ? 'js' : 'mjs'}`) }];
  if (format === 'cjs')
    return [{ file: at(`${entry.name}.${isModule || taken.has(at(`${entry.name}.js`)) ? 'cjs' : 'js'}`) }];
  // These end in `.js` under "type": "module" too: servers and CDNs do not give `.cjs` the type of a script.
  if (!outputOptionOf(project.options, 'splitEnv', [format, 'browser']))
    return [{ file: at(`${entry.stem}.${format}.js`), env: 'production' }];
  return [
    { file: at(`${entry.stem}.${format}.development.js`), env: 'development' },
    { file: at(`${entry.stem}.${format}.production.min.js`), env: 'production', isMin: true },
  ];
}

/** Whether a promised file replaces an entry's default one. The first of several entries may merely stand in for `main`. */
function moves(layout: Layout, promise: Promised, { name }: NamedEntry): boolean {
  if (promise.origin === 'imports' || promise.replaces) return false;
  return (
    !isMain(promise) ||
    promise.origin === 'exports' ||
    name === 'index' ||
    mirroredNames(layout, promise).includes(name)
  );
}

/** The files that `--format`, or tsdx's default, asks for and package.json does not place. */
export function defaultOutputs(
  layout: Layout,
  entries: readonly NamedEntry[],
  promises: Promises,
  promised: readonly Output[],
  skip: Skip,
): Output[] {
  const asked = askedFormats(layout.project);
  const taken = new Set(promised.map(({ file }) => file));
  const bySource = groupBy(promised, ({ source }) => source);
  const hasMain = entries.some(({ source }) => source === promises.main);
  const isSkipped = (field: string): boolean => skip.has(field) || promises.skipped.some((one) => one.origin === field);
  const usual = (['cjs', 'esm'] as const).filter((format) => !isSkipped(format === 'cjs' ? 'main' : 'module'));

  return entries.flatMap((entry) => {
    const { source } = entry;
    const own = (bySource.get(source) ?? []).filter((one) =>
      one.promises.some((promise) => moves(layout, promise, entry)),
    );
    // A script cannot share modules with another, so subpaths get none unasked.
    const getsScripts = source === promises.main || promises.named.has(source) || !hasMain;
    const formats = asked?.filter((format) => getsScripts || !isForPages(format)) ?? (entry.isImplied ? usual : []);
    return formats.flatMap((format) => {
      const serves = (one: Output): boolean =>
        one.format === format ||
        (!asked && rollupFormat(one.format) === format && !isForPages(one.format)) ||
        (!asked && format === 'cjs' && one.format === 'umd' && one.promises.some(({ origin }) => origin === 'main'));
      const files = defaultFiles(layout, entry, format, taken);
      if (own.some((one) => serves(one) && !files.some(({ file }) => file === one.file))) return [];
      return files
        .filter(({ file }) => !own.some((one) => one.file === file && serves(one)))
        .map((placed): Output => ({ ...placed, source, format, field: asked ? '--format' : 'default', promises: [] }));
    });
  });
}
