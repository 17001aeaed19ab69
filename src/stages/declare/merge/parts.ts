import ts from 'typescript';
import type { Entity } from './entities';
import type { Modules } from './modules';
import { ANY_MEANING, isAmbientBlock, meaningOfName, mentionsIn, specifierIn, type Mention } from './syntax';

/** A stretch of text that must become an entity's final name. */
export interface Use {
  entity: Entity;
  start: number;
  end: number;
  /** Where that name will be looked up, and as what. */
  site: ts.Node;
  meaning: ts.SymbolFlags;
  /** What follows the name: ` as a`, for `export { a }`. */
  suffix?: string;
}

/** A piece of a merged file, which is kept or left out as a whole. */
export interface Part {
  /**
   * - `statement` declares entities, and is kept if they are needed.
   * - `augmentation` does too, but stood in a `declare module './x'`.
   * - `block` is `declare global`, or `declare module` for a package.
   * - `script` is a whole file of globals.
   * - `module` is the namespace for a whole module.
   */
  kind: 'statement' | 'augmentation' | 'block' | 'script' | 'module';
  node: ts.Statement | ts.SourceFile;
  /** `name` is missing for a default export that has none. */
  declares: { entity: Entity; name?: ts.Node }[];
  uses: Use[];
  /** All the entities that it cannot do without. */
  needs: Entity[];
  /** The globals that it names, which no entity may hide. */
  globals: string[];
}

/** Cuts the merged modules into parts, each when it is first asked for. */
export class Parts {
  readonly #parts = new Map<ts.Node, Part>();

  constructor(private readonly modules: Modules) {}

  /** Those that make up an entity. */
  of(entity: Entity): Part[] {
    if (entity.kind === 'imported') return [];
    if (entity.kind === 'declared')
      return entity.statements.map((one) =>
        this.#part(ts.isSourceFile(one.parent) ? 'statement' : 'augmentation', one),
      );
    const known = this.#parts.get(entity.file);
    if (known) return [known];
    const needs = [...this.modules.exportsOf(entity.file).values()].map((one) => one.entity);
    const part: Part = { kind: 'module', node: entity.file, declares: [{ entity }], uses: [], needs, globals: [] };
    this.#parts.set(entity.file, part);
    return [part];
  }

  /** Those that take effect as soon as a file is loaded, whatever is imported from it. */
  ambientIn(file: ts.SourceFile): Part[] {
    if (!ts.isExternalModule(file)) return file.statements.length > 0 ? [this.#part('script', file)] : [];
    return file.statements.filter(isAmbientBlock).flatMap((block) => {
      if (!this.modules.isAugmentation(block)) return this.#part('block', block);
      return ((block.body as ts.ModuleBlock | undefined)?.statements ?? []).map((one) =>
        this.#part('augmentation', one),
      );
    });
  }

  #part(kind: Part['kind'], node: Part['node']): Part {
    const known = this.#parts.get(node);
    if (known) return known;
    const declares = kind === 'block' || ts.isSourceFile(node) ? [] : this.#declaredBy(node);
    const part: Part = { kind, node, declares, uses: [], needs: [], globals: [] };
    for (const mention of mentionsIn(node)) {
      const use = ts.isImportTypeNode(mention.node) ? this.#useOfImport(mention) : this.#useOfName(mention, part);
      if (use) part.uses.push(use);
    }
    part.needs = [...declares, ...part.uses].map(({ entity }) => entity);
    this.#parts.set(node, part);
    return part;
  }

  #declaredBy(statement: ts.Statement): Part['declares'] {
    if (specifierIn(statement)) return [];
    const { checker } = this.modules;
    const nodes = ts.isVariableStatement(statement) ? statement.declarationList.declarations : [statement];
    return nodes.flatMap((node) => {
      const { name } = node as ts.DeclarationStatement;
      const symbol = name
        ? checker.getSymbolAtLocation(name)
        : checker.getSymbolAtLocation(node.getSourceFile())?.exports?.get(ts.InternalSymbolName.Default);
      return symbol ? { entity: this.modules.declared(symbol), name } : [];
    });
  }

  #useOfName(mention: Mention, part: Part): Use | undefined {
    const { node, names } = mention;
    const [first] = names;
    if (!first) return undefined;
    const { checker } = this.modules;
    const meaning = meaningOfName(mention, 0);
    const symbol = checker.resolveName(first.text, first, meaning, true);
    if (!symbol || !ts.isExternalModule(node.getSourceFile())) part.globals.push(first.text);
    if (!symbol || !this.modules.isAtTop(symbol)) return undefined;
    const use = this.#throughModules(this.modules.resolve(symbol, meaning).entity, mention, 0);
    const isShorthand = ts.isExportSpecifier(node) && !node.propertyName;
    return { ...use, start: first.getStart(), suffix: isShorthand ? ` as ${first.text}` : undefined };
  }

  /** `import('./a').B` becomes `B`, and `typeof import('./a')` becomes `typeof a`. */
  #useOfImport(mention: Mention): Use | undefined {
    const node = mention.node as ts.ImportTypeNode;
    const { file } = ts.isLiteralTypeNode(node.argument) ? this.modules.sourceOf(node.argument.literal) : {};
    if (!file) return undefined;
    const keyword = node.getChildren().find(({ kind }) => kind === ts.SyntaxKind.ImportKeyword) ?? node;
    const start = keyword.getStart();
    const [first] = mention.names;
    if (first) return { ...this.#throughModules(this.modules.member(file, first.text).entity, mention, 0), start };
    const entity = this.modules.moduleObject(file, '_module');
    return { entity, start, end: node.end, site: node, meaning: mention.meaning };
  }

  /** `ns.A` names `A` itself, so that the rest of the module `ns` is not needed. `entity` is what the name at `index` means. */
  #throughModules(entity: Entity, mention: Mention, index: number): Omit<Use, 'start'> {
    const { node, names, meaning } = mention;
    const next = names[index + 1];
    // `import a = ns.b` takes every meaning of `b`, and `import a = b` only a namespace.
    const mustStay = meaning === ANY_MEANING && index + 2 === names.length;
    const inner = next && !mustStay ? this.modules.inside(entity, next.text) : undefined;
    if (inner) return this.#throughModules(inner, mention, index + 1);
    return { entity, end: (names[index] ?? node).end, site: node, meaning: meaningOfName(mention, index) };
  }
}
