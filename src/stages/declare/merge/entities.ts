import type ts from 'typescript';

/** Something that gets a name at the top of a merged file. `name` is the one that it would like. */
export type Entity = Declared | ModuleObject | Imported;

/** What the merged files declare. Overloads and merging declarations take several statements. */
export interface Declared {
  kind: 'declared';
  name: string;
  statements: ts.Statement[];
}

/** A merged module as a whole, as `import * as` gives it. It becomes a namespace. */
export interface ModuleObject {
  kind: 'module';
  name: string;
  file: ts.SourceFile;
}

/** What comes from a package, or from a file that stays apart. */
export interface Imported {
  kind: 'imported';
  name: string;
  from: Source;
  form: 'named' | 'namespace' | 'require';
  /** Its name there, for the form `named`. */
  member?: string;
  /** Whether any import of it lacks `type`. */
  isPlain: boolean;
  /** A merged module that no namespace can stand for, and that therefore keeps a file too. */
  file?: ts.SourceFile;
  /**
   * Set for `export * as a from 'package'`. An `import * as` would add a `default` to a CommonJS package, so a root
   * repeats that statement, and anything else imports the name from the module that has it, which keeps a file.
   */
  reexport?: { of: Source; in: ts.SourceFile };
}

/** The module that an import names. */
export interface Source {
  /** As written, with its quotes. */
  specifier: string;
  /** ` with { type: 'json' }`, or empty. */
  attributes: string;
  symbol?: ts.Symbol;
  /** Set if it is one of the merged modules. */
  file?: ts.SourceFile;
}

/** `export * as a from 'package'` gives one of these. */
export function reexportOf(entity: Entity): Imported['reexport'] {
  return entity.kind === 'imported' ? entity.reexport : undefined;
}

/** Where a name leads, and what it picked up on the way through imports and exports. */
export interface Resolved {
  entity: Entity;
  /** It passed an `import type` or an `export type`, so it has no value at run time. */
  isType: boolean;
  /** The comment on an export, such as `@deprecated`. */
  comment: string;
}

/** An `export * from` whose names are not ours to list. */
export interface Star {
  from: Source;
  isType: boolean;
}
