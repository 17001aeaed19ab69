import ts from 'typescript';
import {
  reexportOf,
  type Declared,
  type Entity,
  type Imported,
  type Resolved,
  type Source,
  type Star,
} from './entities';
import { offersOf, type Offers } from './offers';
import { CannotMerge, specifierOf } from './program';
import {
  ANY_MEANING,
  commentOf,
  declarationsOf,
  isAliasFor,
  isAmbientBlock,
  isImportOrExport,
  specifierIn,
} from './syntax';

const plainly = (entity: Entity): Resolved => ({ entity, isType: false, comment: '' });

const ownSource = ({ fileName }: ts.SourceFile): Source => ({
  specifier: JSON.stringify(specifierOf(fileName)),
  attributes: '',
});

/** Follows names through the imports and exports of the merged modules, which will be gone. */
export class Modules {
  readonly checker: ts.TypeChecker;
  readonly #entities = new Map<unknown, Entity>();
  readonly #offers = new Map<ts.SourceFile, Offers>();
  readonly #following = new Set<ts.Symbol>();

  constructor(
    readonly program: ts.Program,
    private readonly merged: ReadonlySet<string>,
  ) {
    this.checker = program.getTypeChecker();
  }

  isMerged(file: ts.SourceFile): boolean {
    return this.merged.has(file.fileName);
  }

  sourceOf(specifier: ts.Node): Source {
    const symbol = this.checker.getSymbolAtLocation(specifier);
    const file = symbol?.declarations?.find(ts.isSourceFile);
    const { attributes } = specifier.parent as ts.ImportDeclaration;
    return {
      specifier: JSON.stringify((specifier as ts.StringLiteral).text),
      attributes: attributes ? ` ${attributes.getText()}` : '',
      symbol,
      file: file && this.isMerged(file) ? file : undefined,
    };
  }

  /** Whether it is a `declare module` that adds to a merged module. Its statements move to the top. */
  isAugmentation(node: ts.Node): node is ts.ModuleDeclaration {
    return isAmbientBlock(node) && ts.isStringLiteral(node.name) && this.sourceOf(node.name).file !== undefined;
  }

  /** The statement at the top of a merged module that makes a declaration, if there is one. */
  #statementOf(declaration: ts.Declaration): ts.Statement | undefined {
    const file = declaration.getSourceFile();
    if (!this.isMerged(file) || !ts.isExternalModule(file)) return undefined;
    const isImport = ts.isImportOrExportSpecifier(declaration) || ts.isImportClause(declaration);
    const isNested = isImport || ts.isNamespaceImport(declaration) || ts.isNamespaceExport(declaration);
    const statement =
      isNested || ts.isVariableDeclaration(declaration)
        ? ts.findAncestor(declaration, ts.isStatement)
        : (declaration as ts.Node);
    const parent = statement?.parent;
    const isTop = parent === file || (parent && ts.isModuleBlock(parent) && this.isAugmentation(parent.parent));
    return isTop ? (statement as ts.Statement) : undefined;
  }

  isAtTop(symbol: ts.Symbol): boolean {
    return symbol.declarations?.some((one) => this.#statementOf(one)) ?? false;
  }

  /** The entity for a symbol that a statement at the top declares. */
  declared(found: ts.Symbol): Declared {
    const symbol = this.checker.getMergedSymbol(found);
    return this.#once(symbol, () => {
      const all = declarationsOf(this.checker, symbol);
      const statements = all.flatMap((one) => this.#statementOf(one) ?? []).filter((one) => !specifierIn(one));
      const names = all.map((one) => (one as ts.NamedDeclaration).name?.getText());
      return { kind: 'declared', name: names.find(Boolean) ?? '_default', statements: [...new Set(statements)] };
    });
  }

  /** Where a symbol at the top of a merged module leads. */
  resolve(symbol: ts.Symbol, meaning: ts.SymbolFlags = ANY_MEANING): Resolved {
    const declaration = symbol.declarations?.find(isImportOrExport);
    if (!declaration) return plainly(this.declared(symbol));
    const { fileName } = declaration.getSourceFile();
    if (!isAliasFor(symbol, meaning)) {
      if (meaning !== ANY_MEANING) return plainly(this.declared(symbol));
      throw new CannotMerge(fileName, `"${symbol.name}" is exported as both an import and a declaration`);
    }
    if (this.#following.has(symbol)) throw new CannotMerge(fileName, `"${symbol.name}" is imported in a circle`);
    this.#following.add(symbol);
    const isType = ts.isTypeOnlyImportOrExportDeclaration(declaration);
    const next = this.#follow(declaration, symbol.name, isType);
    this.#following.delete(symbol);
    return { entity: next.entity, isType: isType || next.isType, comment: commentOf(declaration) || next.comment };
  }

  #follow(declaration: ts.Declaration, name: string, isType: boolean): Resolved {
    const statement = ts.findAncestor(declaration, ts.isStatement) ?? declaration;
    const specifier = specifierIn(statement);
    const inner = ts.isImportOrExportSpecifier(declaration) ? (declaration.propertyName?.text ?? name) : 'default';
    if (!specifier) {
      const local = ts.isExportAssignment(declaration) ? declaration.expression.getText() : inner;
      const target = this.checker.resolveName(local, declaration, ANY_MEANING, false);
      if (target && this.isAtTop(target)) return this.resolve(target);
      throw new CannotMerge(declaration.getSourceFile().fileName, `it exports the global "${local}"`);
    }
    const from = this.sourceOf(specifier);
    if (ts.isImportOrExportSpecifier(declaration) || ts.isImportClause(declaration)) {
      if (from.file) return this.member(from.file, inner);
      return plainly(this.#imported({ name, from, form: 'named', member: inner }, isType));
    }
    if (from.file) return plainly(this.moduleObject(from.file, name));
    if (ts.isNamespaceExport(declaration)) {
      const reexport = { of: from, in: declaration.getSourceFile() };
      return plainly(
        this.#imported({ name, from: ownSource(reexport.in), form: 'named', member: name, reexport }, isType),
      );
    }
    const form = ts.isImportEqualsDeclaration(declaration) ? 'require' : 'namespace';
    return plainly(this.#imported({ name, from, form }, isType));
  }

  moduleObject(file: ts.SourceFile, name: string): Entity {
    if (this.starsOf(file).length === 0) return this.#once(file, () => ({ kind: 'module', name, file }));
    // A namespace cannot hold an `export *`.
    return this.#imported({ name, from: ownSource(file), form: 'namespace', file }, false);
  }

  /** `b` in `a.b`, where `a` is a whole module that we can look into. */
  inside(entity: Entity, name: string): Entity | undefined {
    if (entity.kind === 'declared') return undefined;
    if (entity.file) return this.member(entity.file, name).entity;
    const from = reexportOf(entity)?.of;
    return from && this.#imported({ name, from, form: 'named', member: name }, false);
  }

  /** One export of a merged module. */
  member(file: ts.SourceFile, name: string): Resolved {
    const offer = this.#offersOf(file).names.get(name);
    if (offer) {
      const resolved = this.resolve(offer.symbol);
      return { ...resolved, isType: offer.isType || resolved.isType };
    }
    const stars = this.starsOf(file);
    const offers = ({ from }: Star): unknown =>
      from.symbol && this.checker.tryGetMemberInModuleExports(name, from.symbol);
    const untyped = stars.filter(({ from }) => !from.symbol);
    const star = stars.find(offers) ?? (untyped.length === 1 ? untyped[0] : undefined);
    if (!star || name === 'default') throw new CannotMerge(file.fileName, `its export "${name}" was not found`);
    const entity = this.#imported({ name, from: star.from, form: 'named', member: name }, star.isType);
    return { entity, isType: star.isType, comment: '' };
  }

  /** All that a merged module exports, but for its `starsOf`. */
  exportsOf(file: ts.SourceFile): Map<string, Resolved> {
    return new Map([...this.#offersOf(file).names.keys()].map((name) => [name, this.member(file, name)]));
  }

  starsOf(file: ts.SourceFile): Star[] {
    return this.#offersOf(file).stars;
  }

  #offersOf(file: ts.SourceFile): Offers {
    const offers = this.#offers.get(file) ?? offersOf(this.checker, file, (specifier) => this.sourceOf(specifier));
    this.#offers.set(file, offers);
    return offers;
  }

  #imported(wanted: Omit<Imported, 'kind' | 'isPlain'>, isType: boolean): Imported {
    const key = JSON.stringify([wanted.from.specifier, wanted.from.attributes, wanted.form, wanted.member]);
    const entity = this.#once<Imported>(key, () => ({ kind: 'imported', isPlain: false, ...wanted }));
    entity.isPlain ||= !isType;
    return entity;
  }

  #once<T extends Entity>(key: unknown, make: () => T): T {
    if (!this.#entities.has(key)) this.#entities.set(key, make());
    return this.#entities.get(key) as T;
  }
}
