import path from 'node:path';
import type { BuildContext } from '../bundle/job/context';
import type { Checked } from '../compile/types';
import { UserError } from '../../base/errors';
import { isDeclaration, isInstalled, isJavaScript, isTypeScript } from '../../base/file-kinds';
import { relativeTo, toPosix } from '../../base/paths';
import { declares, isRuntimeDependency, packageNameOf } from '../project/package-json';
import { isRelative, resolveFile, resolveImport } from '../project/resolve';
import { readJson, readText } from '../../base/read-text';
import { isImportedFile } from '../../base/imported-files';
import { bindingsOf } from './bindings';
import { Declaration } from './declaration';
import type { Reference } from './references';
import { declareFromBlock, declareImportedFile, declareJson, declareUntyped, fitOf } from './stand-ins';

/** Where a reference leads: to another declaration that we ship, to a package, or to nothing that has types. */
export type Link = { source: string } | { specifier: string } | undefined;

/** Every declaration that the build could ship, by its source, and what their references mean. */
export class Graph {
  readonly #declarations = new Map<string, Declaration>();
  readonly #resolved = new Map<string, string | undefined>();
  readonly #links = new Map<Reference, Link>();
  readonly #program: ReadonlySet<string>;

  constructor(
    private readonly context: BuildContext,
    private readonly checked: Checked,
  ) {
    this.#program = new Set(checked.files);
    for (const [source, { text, mappings }] of checked.declarations) {
      const declaration = new Declaration(source, text, mappings);
      const shebang = /^#!.*\n/.exec(text)?.[0];
      this.set(shebang ? declaration.edit([{ start: 0, end: shebang.length, text: '' }]) : declaration);
    }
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
    const types = `@types/${name.replace(/^@(.*)\//, '$1__')}`;
    return declares(pkg, name) && !isRuntimeDependency(pkg, name) && !isRuntimeDependency(pkg, types);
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
    const { root } = this.context.project;
    if (kind === 'types' && !isRelative(specifier))
      return specifier === 'tsx-pack/client' || this.isDevOnly(specifier) ? undefined : { specifier };
    if (kind === 'module' && (!from.isModule || specifier.includes('*'))) return { specifier };
    const target = this.resolve(kind === 'path' && !isRelative(specifier) ? `./${specifier}` : specifier, from.source);

    if (target !== undefined && !path.isAbsolute(target)) {
      if (kind === 'effect' && (isImportedFile(target) || this.isDevOnly(target))) return undefined;
      const isAsset = kind === 'import' && isImportedFile(target) && this.#wildcardFor(target) !== undefined;
      return isAsset ? this.#standIn(from, reference, undefined) : { specifier: target };
    }
    if (target !== undefined && kind !== 'path' && !this.#declarations.has(target) && isInstalled(root, target)) {
      const inPackage = toPosix(target).replace(/.*\/node_modules\//, '');
      return { specifier: inPackage.replace(/\.d\.([cm]?)ts$/, '.$1js') };
    }
    const typed = target && this.#typed(target);
    if (typed) return kind === 'effect' && typed.endsWith('.json') ? undefined : { source: typed };
    if (kind === 'module') return { specifier };
    return kind === 'import' ? this.#standIn(from, reference, target) : undefined;
  }

  /** The sources that these lead to, themselves included. */
  reach(sources: Iterable<string>): Set<string> {
    const reached = new Set(sources);
    for (const source of reached) for (const target of this.#targetsOf(source)) reached.add(target);
    return reached;
  }

  /** Whether anything that the entries lead to refers to a source. */
  isImported(source: string, entries: readonly string[]): boolean {
    return [...this.reach(entries)].some((other) => this.#targetsOf(other).includes(source));
  }

  #targetsOf(source: string): string[] {
    const declaration = this.get(source);
    const links = declaration.references.map((reference) => this.link(declaration, reference));
    return links.flatMap((link) => (link && 'source' in link ? link.source : []));
  }

  #typed(file: string): string | undefined {
    if (this.#declarations.has(file) || isDeclaration(file) || isTypeScript(file)) return file;
    const beside = file.replace(/\.\w+$/, '.d$&.ts');
    return this.#program.has(beside) ? beside : file.endsWith('.json') ? file : undefined;
  }

  /** The text that the best `declare module '*.x'` gives a specifier; empty if it has no body. */
  #wildcardFor(specifier: string): string | undefined {
    const blocks = this.context.once('declarations: wildcards', () =>
      this.checked.files.flatMap((file) => {
        const text = isDeclaration(file) ? readText(file) : (this.checked.declarations.get(file)?.text ?? '');
        if (!/\bdeclare\s+module\s+['"][^'"\n]*\*/.test(text)) return [];
        const declaration = new Declaration(file, text);
        return declaration.statements.flatMap((block) => (block.keyword === 'module' ? { declaration, block } : []));
      }),
    );
    const [best] = blocks
      .map((one) => ({ ...one, fit: fitOf(one.block.names[0] ?? '', specifier) }))
      .filter(({ fit }) => fit >= 0)
      .sort((a, b) => b.fit - a.fit);
    return best && declareFromBlock(best.declaration, best.block);
  }

  /** A declaration for a style sheet, an asset or plain JavaScript, none of which consumers could resolve. */
  #standIn(from: Declaration, { specifier }: Reference, target: string | undefined): Link {
    const typed = this.#wildcardFor(specifier) ?? (isImportedFile(specifier) ? declareImportedFile(specifier) : '');
    const name = path.basename(specifier).replace(/[^\w.-]/g, '_');
    // What is known of an untyped module depends on who imports it, so each importer gets its own.
    const source = typed && target ? target : `${from.source.replace(/(\.d)?\.\w+$/, '')}.${name}`;
    const names = from.statements
      .flatMap(bindingsOf)
      .filter((binding) => binding.from?.endsWith(path.basename(specifier)));
    if (!this.#declarations.has(source))
      this.set(new Declaration(source, typed || declareUntyped(names.map(({ inner }) => inner))));
    return { source };
  }
}
