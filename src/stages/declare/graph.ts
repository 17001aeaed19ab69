import path from 'node:path';
import type { BuildContext } from '../bundle/job/context';
import type { Checked, Emitted } from '../compile/types';
import { UserError } from '../../base/errors';
import { isDeclaration, isInstalled, isJavaScript, isTypeScript } from '../../base/file-kinds';
import { relativeTo, toPosix } from '../../base/paths';
import { declares, isRuntimeDependency, packageNameOf } from '../project/package-json';
import { isRelative, resolveFile, resolveImport } from '../project/resolve';
import { readJson, readText } from '../../base/read-text';
import { isImportedFile } from '../../base/imported-files';
import { declareContentImport } from './content-imports';
import { Declaration } from './declaration';
import { InlinedPackages, typesPackageOf } from './inlined';
import { ModuleBlocks } from './module-blocks';
import type { Reference } from './references';
import { declareImportedFile, declareJson, declareUntyped, declareWholeAsDefault, importedNames } from './stand-ins';

/** Where a reference leads: to another declaration that we ship, to a package, or to nothing that has types. */
export type Link = { source: string } | { specifier: string } | undefined;

/** Every declaration that the build could ship, by its source, and what their references mean. */
export class Graph {
  readonly inlined: InlinedPackages;
  readonly #declarations = new Map<string, Declaration>();
  readonly #resolved = new Map<string, string | undefined>();
  readonly #links = new Map<Reference, Link>();
  readonly #blocks: ModuleBlocks;
  readonly #program: ReadonlySet<string>;

  constructor(
    private readonly context: BuildContext,
    checked: Checked,
  ) {
    this.#program = new Set(checked.files);
    this.#blocks = new ModuleBlocks(checked);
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
    if (!this.#links.has(reference)) this.#links.set(reference, this.#follow(from, reference));
    return this.#links.get(reference);
  }

  #follow(from: Declaration, reference: Reference): Link {
    const { kind, specifier } = reference;
    if (kind === 'types' && !isRelative(specifier)) {
      if (this.inlined.isNamed(specifier)) return this.#toInlined(from, reference, specifier);
      return specifier === 'tsx-pack/client' || this.isDevOnly(specifier) ? undefined : { specifier };
    }
    if (kind === 'module' && (!from.isModule || specifier.includes('*'))) return { specifier };
    const content = kind === 'import' && declareContentImport(this.context, from, reference);
    if (content) return { source: this.set(content).source };

    const target = this.#targetOf(from, reference);
    if (target !== undefined && !path.isAbsolute(target)) return this.#toPackage(from, reference, target);
    const isOurs = kind === 'path' || this.#declarations.has(target ?? '') || this.inlined.has(target ?? '');
    if (target !== undefined && !isOurs && isInstalled(this.context.project.root, target)) {
      const inPackage = toPosix(target).replace(/.*\/node_modules\//, '');
      if (this.inlined.covers(inPackage, from.source)) return { source: this.inlined.add(target) };
      return { specifier: inPackage.replace(/\.d\.([cm]?)ts$/, '.$1js') };
    }
    const typed = target && this.#typed(target);
    if (typed) return kind === 'effect' && typed.endsWith('.json') ? undefined : { source: typed };
    if (kind === 'module') return { specifier };
    return kind === 'import' ? this.#standIn(from, reference, target) : undefined;
  }

  /** As `resolve`. The files of an inlined package follow that package's rules, not the project's. */
  #targetOf({ source }: Declaration, { kind, specifier }: Reference): string | undefined {
    if (!this.inlined.has(source) || this.#declarations.has(specifier))
      return this.resolve(kind === 'path' && !isRelative(specifier) ? `./${specifier}` : specifier, source);
    if (kind === 'path') return this.inlined.add(path.resolve(path.dirname(source), specifier));
    return isRelative(specifier) || specifier.startsWith('#') ? this.inlined.resolve(specifier, source) : specifier;
  }

  #toPackage(from: Declaration, reference: Reference, specifier: string): Link {
    const { kind } = reference;
    if (kind === 'effect' && (isImportedFile(specifier) || this.isDevOnly(specifier))) return undefined;
    if (kind === 'import' && isImportedFile(specifier) && this.#blocks.textFor(specifier) !== undefined)
      return this.#standIn(from, reference, undefined);
    return this.inlined.covers(specifier, from.source) ? this.#toInlined(from, reference, specifier) : { specifier };
  }

  #toInlined(from: Declaration, reference: Reference, specifier: string): Link {
    const { kind } = reference;
    const file = this.inlined.resolve(specifier, from.source);
    const isNamed = kind === 'import' || kind === 'module';
    if (file && (!isNamed || !isDeclaration(file))) return { source: file };
    if (file && this.get(file).isModule) {
      const wrapper = declareWholeAsDefault(this.get(file), importedNames(from, reference.specifier));
      return { source: wrapper ? this.inlined.add(this.set(wrapper).source) : file };
    }
    if (!isNamed) return undefined;
    // It has no types but a `declare module`, or none at all.
    const place = this.inlined.add(path.join(this.context.project.root, 'node_modules', specifier, 'declared.d.ts'));
    return this.#standIn(from, { ...reference, specifier }, place);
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

  #typed(file: string): string | undefined {
    if (this.#declarations.has(file) || isDeclaration(file) || isTypeScript(file)) return file;
    const beside = file.replace(/\.\w+$/, '.d$&.ts');
    return this.#program.has(beside) ? beside : file.endsWith('.json') ? file : undefined;
  }

  /** A declaration for a style sheet, an asset or plain JavaScript, none of which consumers could resolve. */
  #standIn(from: Declaration, { specifier }: Reference, target: string | undefined): Link {
    const typed = this.#blocks.textFor(specifier) ?? (isImportedFile(specifier) ? declareImportedFile(specifier) : '');
    const name = path.basename(specifier).replace(/[^\w.-]/g, '_');
    // What is known of an untyped module depends on who imports it, so each importer gets its own.
    const source = typed && target ? target : `${from.source.replace(/(\.d)?\.\w+$/, '')}.${name}`;
    if (!this.#declarations.has(source))
      this.set(new Declaration(source, typed || declareUntyped(importedNames(from, specifier))));
    return { source };
  }
}
