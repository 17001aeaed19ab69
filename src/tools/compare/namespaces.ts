import ts from 'typescript';

function membersOf(checker: ts.TypeChecker, symbol: ts.Symbol | undefined): Map<string, ts.Symbol> {
  const members = symbol && symbol.flags & ts.SymbolFlags.Module ? checker.getExportsOfModule(symbol) : [];
  return new Map(
    members.map((one) => [one.name, one.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(one) : one]),
  );
}

/**
 * The types that a namespace had and has lost, as `Options` or `Inner.Options`. Its values are compared as the members
 * of any object are. `outer` has the namespaces around it, since one may export itself.
 */
export function lostInside(
  checker: ts.TypeChecker,
  before: ts.Symbol,
  after: ts.Symbol | undefined,
  outer: readonly ts.Symbol[] = [],
): string[] {
  if (outer.includes(before) || before === after || (after && checker.isUnknownSymbol(after))) return [];
  const kept = membersOf(checker, after);
  return [...membersOf(checker, before)].flatMap(([name, member]) => {
    const isType = member.flags & ts.SymbolFlags.Type && !(member.flags & ts.SymbolFlags.Value);
    if (isType && !kept.has(name)) return name;
    return lostInside(checker, member, kept.get(name), [...outer, before]).map((inner) => `${name}.${inner}`);
  });
}
