import ts from 'typescript';
import type { Source, Star } from './entities';

/** What a module exports, before each name is followed to where it is declared. */
export interface Offers {
  names: Map<string, { symbol: ts.Symbol; isType: boolean }>;
  stars: Star[];
}

/** Spells out each `export *` of a merged module. A module's own names hide those of its stars. */
export function offersOf(
  checker: ts.TypeChecker,
  first: ts.SourceFile,
  sourceOf: (specifier: ts.Node) => Source,
): Offers {
  // The same module may be reached with `type` and without, and by many ways.
  const done = { plain: new Set<ts.SourceFile>(), type: new Set<ts.SourceFile>() };

  function gather(file: ts.SourceFile, isType: boolean): Offers {
    const offers: Offers = { names: new Map(), stars: [] };
    if (done.plain.has(file) || (isType && done.type.has(file))) return offers;
    done[isType ? 'type' : 'plain'].add(file);
    checker.getSymbolAtLocation(file)?.exports?.forEach((symbol, key) => {
      const name = ts.unescapeLeadingUnderscores(key);
      const isPassed = key !== ts.InternalSymbolName.ExportStar && (file === first || name !== 'default');
      if (isPassed) offers.names.set(name, { symbol, isType });
    });
    const own = new Set(offers.names.keys());
    for (const statement of file.statements) {
      if (!ts.isExportDeclaration(statement) || statement.exportClause || !statement.moduleSpecifier) continue;
      const star = { from: sourceOf(statement.moduleSpecifier), isType: isType || statement.isTypeOnly };
      const { names, stars } = star.from.file ? gather(star.from.file, star.isType) : { names: [], stars: [star] };
      offers.stars.push(...stars);
      // Of two ways to a name, one without `type` wins.
      for (const [name, offer] of names)
        if (!own.has(name) && offers.names.get(name)?.isType !== false) offers.names.set(name, offer);
    }
    return offers;
  }
  return gather(first, false);
}
