import type { ModuleInfo, PluginContext } from 'rollup';
import { nameOf } from '../../../base/walk';

/** A module that exports what it has imported has a list with no `from`. The syntax tree has the last word. */
const MAY_EXPORT_IMPORTS = /\bexport\s*\{(?!\s*\})(?![\w$\s,]*\}\s*from\b)/;

/**
 * The names other than `default` that a module takes from `specifier` and exports again, in one statement or in two.
 * Undefined if it passes on nothing from there.
 */
export function reexportedNames(info: ModuleInfo | null, specifier: string): string[] | undefined {
  const body = info?.ast?.body ?? [];
  const listedFrom = (source: string | undefined): string[] =>
    body
      .flatMap((node) =>
        node.type === 'ExportNamedDeclaration' && node.source?.value === source ? node.specifiers : [],
      )
      .map(({ local }) => nameOf(local));
  const exported = new Set(listedFrom(undefined));
  const imported = body
    .flatMap((node) => (node.type === 'ImportDeclaration' && node.source.value === specifier ? node.specifiers : []))
    .flatMap((one) => (one.type === 'ImportSpecifier' && exported.has(one.local.name) ? nameOf(one.imported) : []));
  const passesOn = imported.length > 0 || Object.hasOwn(info?.exportedBindings ?? {}, specifier);
  return passesOn ? [...listedFrom(specifier), ...imported].filter((name) => name !== 'default') : undefined;
}

/**
 * Rollup can import a name that a module does not declare, but writes broken code where one is re-exported.
 * This tells, without a syntax tree, which imports need a closer look.
 */
export class Reexports {
  private readonly known = new Map<string, { bindings: ModuleInfo['exportedBindings']; hasList: boolean }>();

  mayPassOn(rollup: PluginContext, importer: string, specifier: string): boolean {
    const info = this.known.has(importer) ? undefined : rollup.getModuleInfo(importer);
    // Until a module has its code, its exports are not known.
    if (typeof info?.code === 'string') {
      const hasList = !importer.startsWith('\0') && MAY_EXPORT_IMPORTS.test(info.code);
      this.known.set(importer, { bindings: info.exportedBindings, hasList });
    }
    const { bindings, hasList = false } = this.known.get(importer) ?? {};
    return specifier !== '.' && (hasList || Object.hasOwn(bindings ?? {}, specifier));
  }

  forget(id: string): void {
    this.known.delete(id);
  }
}
