import ts from 'typescript';

/** What a declaration file says that its module exports. */
export interface DeclaredNames {
  /** The names that must exist at run time. */
  values: string[];
  /** Those that may: a `const enum`, or a name from a package whose types are not at hand. */
  unsure: string[];
  /** Whether there may be more, behind `export =` or an `export *` that does not resolve. */
  partial: boolean;
}

function isTypeOnly(checker: ts.TypeChecker, symbol: ts.Symbol): boolean {
  const seen = new Set<ts.Symbol>();
  let link: ts.Symbol | undefined = symbol;
  for (; link && link.flags & ts.SymbolFlags.Alias && !seen.has(link); link = checker.getImmediateAliasedSymbol(link)) {
    if (link.declarations?.some(ts.isTypeOnlyImportOrExportDeclaration)) return true;
    seen.add(link);
  }
  return false;
}

/** The `export *` statements that a module's names come through. */
function starsOf(checker: ts.TypeChecker, source: ts.SourceFile): { unresolved: boolean; typesOnly: boolean } {
  const result = { unresolved: false, typesOnly: false };
  const sources = new Set([source]);
  for (const { statements } of sources) {
    for (const node of statements.filter(ts.isExportDeclaration)) {
      if (node.exportClause || !node.moduleSpecifier) continue;
      const target = checker.getSymbolAtLocation(node.moduleSpecifier)?.declarations?.find(ts.isSourceFile);
      if (node.isTypeOnly) result.typesOnly = true;
      else if (target) sources.add(target);
      else result.unresolved = true;
    }
  }
  return result;
}

export function namesIn(checker: ts.TypeChecker, source: ts.SourceFile): DeclaredNames | undefined {
  const module = checker.getSymbolAtLocation(source);
  if (!module) return undefined;
  if (module.exports?.has(ts.InternalSymbolName.ExportEquals)) return { values: [], unsure: [], partial: true };
  const stars = starsOf(checker, source);
  const type = checker.getTypeOfSymbol(module);
  const [values, unsure]: [string[], string[]] = [[], []];
  for (const symbol of checker.getExportsOfModule(module)) {
    const target = symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
    if (isTypeOnly(checker, symbol)) continue;
    if (stars.typesOnly && !checker.getPropertyOfType(type, symbol.name)) continue;
    const isErased = (one: ts.Symbol): boolean =>
      Boolean(one.flags & ts.SymbolFlags.ConstEnum) ||
      // A declaration file does not say whether a namespace's members were values.
      (one.flags & ts.SymbolFlags.Value) === ts.SymbolFlags.ValueModule;
    if (checker.isUnknownSymbol(target) || isErased(target)) unsure.push(symbol.name);
    else if (target.flags & ts.SymbolFlags.Value) values.push(symbol.name);
  }
  return { values, unsure, partial: stars.unresolved };
}
