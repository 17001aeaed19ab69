import path from 'node:path';
import type { BuildContext } from '../bundle/job/context';
import type { Checked, Emitted } from '../compile/types';
import { UserError } from '../../base/errors';
import { isDeclaration, isJavaScript, isTypeScript } from '../../base/file-kinds';
import { relativeTo } from '../../base/paths';
import { declares, isRuntimeDependency, packageNameOf } from '../project/package-json';
import { isRelative, resolveFile, resolveImport } from '../project/resolve';
import { readJson, readText } from '../../base/read-text';
import { Declaration } from './declaration';
import { InlinedPackages, typesPackageOf } from './inlined';
import { Linker, type Link } from './linker';
import type { Reference } from './references';
import { declareJson } from './stand-ins';

/** Every declaration that the build could ship, by its source, and what their references mean. */
export class Graph {
  readonly inlined: InlinedPackages;
  readonly #declarations = new Map<string, Declaration>();
  readonly #resolved = new Map<string, string | undefined>();
  readonly #links = new Map<Reference, Link>();
  readonly #linker: Linker;
  readonly #program: ReadonlySet<string>;

  constructor(
    private readonly context: BuildContext,
    checked: Checked,
  ) {
    this.#program = new Set(checked.files);
    this.#linker = new Linker(context, checked, this.#program, this);
    this.inlined = new InlinedPackages(context);
    for (const [source, emitted] of checked.declarations) this.#setEmitted(source, emitted);
  }

  #setEmitted(source: string, { text, mappings }: Emitted): void {
    const declaration = new Declaration(source, text, mappings);
    const shebang = /^#!.*\n/.exec(text)?.[0];
    this.set(shebang ? declaration.edit([{ start: 0, end: shebang.length, text: '' }]) : declaration);
  }

  /** As `get`, but has a source compiled that the program took for another package's. */
  async load(source: string): Promise<Declaration> {
    if (!this.#declarations.has(source) && isTypeScript(source)) {
      const emitted = await this.context.compilation.declaration(source);
      if (emitted) this.#setEmitted(source, emitted);
    }
    return this.get(source);
  }

  /** As `reach`, for declarations that may not be loaded yet. */
  async loadAll(first: string): Promise<Set<string>> {
    const reached = new Set([first]);
    for (const source of reached) {
      await this.load(source);
      for (const target of this.targetsOf(source)) reached.add(target);
    }
    return reached;
  }

  has(source: string): boolean {
    return this.#declarations.has(source);
  }

  get(source: string): Declaration {
    const known = this.#declarations.get(source);
    if (known) return known;
    const { root } = this.context.project;
    if (!isDeclaration(source) && !source.endsWith('.json')) {
      throw new UserError(
        relativeTo(root, source),
        'the compiler made no declarations for it.',
        'Build without --transpileOnly to see why, or pass --no-types.',
      );
    }
    this.context.addInput(source);
    const text = isDeclaration(source)
      ? readText(source).replace(/^\/\/# sourceMappingURL=\S*\s*(?![^])/m, '')
      : declareJson(readJson(root, source, { comments: true }));
    return this.set(new Declaration(source, text));
  }

  set(declaration: Declaration): Declaration {
    this.#declarations.set(declaration.source, declaration);
    return declaration;
  }

  /** What describes an entry: a hand-written declaration beside JavaScript wins, as it does for an import. */
  sourceOfEntry(source: string): string {
    return isJavaScript(source)
      ? (resolveFile(source, { types: true, exists: this.context.exists }) ?? source)
      : source;
  }

  /** Whether consumers are left without a package, and without its types. */
  isDevOnly(specifier: string): boolean {
    const { pkg } = this.context.project;
    const name = packageNameOf(specifier);
    const isShipped = [name, typesPackageOf(name)].some((one) => isRuntimeDependency(pkg, one));
    return declares(pkg, name) && !isShipped && !this.inlined.isNamed(specifier);
  }

  /** An absolute path, the specifier of a package, or undefined for a file that is not there. */
  resolve(specifier: string, importer: string): string | undefined {
    if (this.#declarations.has(specifier)) return specifier;
    const key = `${isRelative(specifier) ? path.dirname(importer) : importer}\0${specifier}`;
    if (!this.#resolved.has(key)) {
      const { project, plan, exists } = this.context;
      const options = { types: true, conditions: [plan.jobs[0]?.target ?? 'browser'], subpaths: plan.subpaths };
      const find = (test: (file: string) => boolean): string | undefined =>
        resolveImport(project, specifier, importer, { ...options, exists: test });
      // The program's own list spares the disk, and holds what the compiler chose.
      const listed = isRelative(specifier) ? find((file) => this.#program.has(file)) : undefined;
      this.#resolved.set(key, listed ?? find(exists));
    }
    return this.#resolved.get(key);
  }

  link(from: Declaration, reference: Reference): Link {
    if (!this.#links.has(reference)) this.#links.set(reference, this.#linker.follow(from, reference));
    return this.#links.get(reference);
  }

  /** The sources that these lead to, themselves included. */
  reach(sources: Iterable<string>): Set<string> {
    const reached = new Set(sources);
    for (const source of reached) for (const target of this.targetsOf(source)) reached.add(target);
    return reached;
  }

  /** Whether anything that the entries lead to refers to a source. */
  isImported(source: string, entries: readonly string[]): boolean {
    return [...this.reach(entries)].some((other) => this.targetsOf(other).includes(source));
  }

  targetsOf(source: string): string[] {
    const declaration = this.get(source);
    const links = declaration.references.map((reference) => this.link(declaration, reference));
    return links.flatMap((link) => (link && 'source' in link ? link.source : []));
  }
}
