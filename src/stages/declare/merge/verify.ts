// The compiler is asked what each name means before and after merging. This shares nothing with how names were chosen.
import ts from 'typescript';
import type { Part } from './parts';
import type { Printed } from './print';
import { CannotMerge } from './program';
import { ANY_MEANING, declarationsOf, isAliasFor, isAmbientBlock, mentionsIn, type Mention } from './syntax';

/** One of the two programs, with a way to tell the part that a node lies in. */
class Side {
  readonly #checker: ts.TypeChecker;

  constructor(
    readonly program: ts.Program,
    private readonly partAt: (node: ts.Node) => Part | undefined,
  ) {
    this.#checker = program.getTypeChecker();
  }

  /** Where a symbol is declared, in words that merging does not change. */
  #describe(found: ts.Symbol | undefined, meaning: ts.SymbolFlags): string {
    if (!found) return '';
    const symbol = isAliasFor(found, meaning) ? this.#checker.getAliasedSymbol(found) : found;
    const places = declarationsOf(this.#checker, this.#checker.getMergedSymbol(symbol))
      .filter((one) => !isAmbientBlock(one) && !ts.isImportSpecifier(one) && !ts.isImportClause(one))
      .map((one) => {
        if (ts.isSourceFile(one)) return one.fileName;
        const part = this.partAt(one);
        if (!part) return `${one.getSourceFile().fileName}:${one.pos}`;
        const { fileName } = part.node.getSourceFile();
        return part.kind === 'module' ? fileName : `${fileName}:${part.node.pos}:${one.kind}`;
      });
    return [...new Set(places)].sort().join();
  }

  meaningOf({ node, names, meaning }: Mention): string {
    const symbol = ts.isExportSpecifier(node)
      ? this.#checker.getExportSpecifierLocalTargetSymbol(node)
      : this.#checker.getSymbolAtLocation(names.at(-1) ?? node);
    return this.#describe(symbol, meaning);
  }

  /** What each export of a file or a namespace is, and whether it has a value. */
  exportsOf(node: ts.Node | undefined): Map<string, string> {
    const module = node && this.#checker.getSymbolAtLocation(node);
    if (!module) return new Map();
    const hasValue = (name: string): boolean => Boolean(this.#checker.getTypeOfSymbol(module).getProperty(name));
    return new Map(
      this.#checker
        .getExportsOfModule(module)
        .map((one) => [one.name, `${hasValue(one.name)} ${this.#describe(one, ANY_MEANING)}`]),
    );
  }

  errorsIn(file: ts.SourceFile): ts.Diagnostic[] {
    return [...this.program.getSyntacticDiagnostics(file), ...this.program.getSemanticDiagnostics(file)];
  }
}

function sides(separate: ts.Program, merged: ts.Program, printed: readonly Printed[]): [Side, Side] {
  const parts = printed.flatMap(({ spans }) => spans.map(({ part }) => part));
  const byNode = new Map<ts.Node | undefined, Part>(
    parts.flatMap((part) => (part.kind === 'module' ? [] : [[part.node, part]])),
  );
  const spans = new Map(printed.map(({ chunk, spans }) => [chunk.fileName, spans]));
  return [
    new Side(separate, (node) => byNode.get(ts.findAncestor(node, (one) => byNode.has(one)))),
    new Side(merged, (node) => spans.get(node.getSourceFile().fileName)?.find(({ end }) => node.end <= end)?.part),
  ];
}

function compareExports(file: ts.SourceFile, before: Map<string, string>, after: Map<string, string>): void {
  const changed = [...before.keys(), ...after.keys()].find((name) => before.get(name) !== after.get(name));
  if (changed !== undefined) throw new CannotMerge(file.fileName, `its export "${changed}" would change its meaning`);
}

/** Throws unless the merged files compile as well as the separate ones, and every name in them means what it did. */
export function verify(separate: ts.Program, merged: ts.Program, printed: readonly Printed[]): void {
  const [before, after] = sides(separate, merged, printed);
  let knownCodes: Set<number> | undefined;
  for (const { chunk, spans } of printed) {
    const file = merged.getSourceFile(chunk.fileName) as ts.SourceFile;
    if (chunk.root) compareExports(chunk.root.file, before.exportsOf(chunk.root.file), after.exportsOf(file));

    for (const { part, start, end } of spans) {
      const original = part.node.getSourceFile();
      const statement = file.statements.find((one) => one.end > start && one.end <= end);
      if (part.kind === 'module') {
        const name = statement && ts.isModuleDeclaration(statement) ? statement.name : undefined;
        compareExports(original, before.exportsOf(original), after.exportsOf(name));
        continue;
      }
      const now = statement ? mentionsIn(statement) : [];
      const changed = mentionsIn(part.node).find((old, index) => {
        const mention = now[index];
        return !mention || before.meaningOf(old) !== after.meaningOf(mention);
      });
      if (changed) throw new CannotMerge(original.fileName, `"${changed.node.getText()}" would change its meaning`);
    }

    for (const { code, messageText, start = 0 } of after.errorsIn(file)) {
      // The separate files may have errors too, as when a hand-written one was never checked.
      knownCodes ??= new Set(
        separate
          .getRootFileNames()
          .flatMap((name) => before.errorsIn(separate.getSourceFile(name) as ts.SourceFile).map((one) => one.code)),
      );
      if (knownCodes.has(code)) continue;
      const where = spans.find(({ end }) => start < end)?.part.node.getSourceFile() ?? file;
      const message = ts.flattenDiagnosticMessageText(messageText, ' ').replace(/\.$/, '');
      throw new CannotMerge(where.fileName, `the merged file would have the error TS${code}: ${message}`);
    }
  }
}
