import path from 'node:path';
import type { BuildContext } from '../bundle/job/context';
import type { Checked } from '../compile/types';
import { isDeclaration, isInstalled, isTypeScript } from '../../base/file-kinds';
import { isImportedFile } from '../../base/imported-files';
import { toPosix } from '../../base/paths';
import { isRelative } from '../project/resolve';
import { declareContentImport } from './content-imports';
import { Declaration } from './declaration';
import type { Graph } from './graph';
import { ModuleBlocks } from './module-blocks';
import type { Reference } from './references';
import { declareImportedFile, declareUntyped, declareWholeAsDefault, importedNames } from './stand-ins';

/** Where a reference leads: to another declaration that we ship, to a package, or to nothing that has types. */
export type Link = { source: string } | { specifier: string } | undefined;

/** Decides what each reference becomes for consumers. It adds a stand-in to the graph where they could find nothing. */
export class Linker {
  readonly #blocks: ModuleBlocks;

  constructor(
    private readonly context: BuildContext,
    checked: Checked,
    private readonly program: ReadonlySet<string>,
    private readonly graph: Graph,
  ) {
    this.#blocks = new ModuleBlocks(checked);
  }

  follow(from: Declaration, reference: Reference): Link {
    const { kind, specifier } = reference;
    if (kind === 'types' && !isRelative(specifier)) {
      if (this.graph.inlined.isNamed(specifier)) return this.#toInlined(from, reference, specifier);
      return specifier === 'tsx-pack/client' || this.graph.isDevOnly(specifier) ? undefined : { specifier };
    }
    if (kind === 'module' && (!from.isModule || specifier.includes('*'))) return { specifier };
    const content = kind === 'import' && declareContentImport(this.context, from, reference);
    if (content) return { source: this.graph.set(content).source };

    const target = this.#targetOf(from, reference);
    if (target !== undefined && !path.isAbsolute(target)) return this.#toPackage(from, reference, target);
    const isOurs = kind === 'path' || this.graph.has(target ?? '') || this.graph.inlined.has(target ?? '');
    if (target !== undefined && !isOurs && isInstalled(this.context.project.root, target)) {
      const inPackage = toPosix(target).replace(/.*\/node_modules\//, '');
      if (this.graph.inlined.covers(inPackage, from.source)) return { source: this.graph.inlined.add(target) };
      return { specifier: inPackage.replace(/\.d\.([cm]?)ts$/, '.$1js') };
    }
    const typed = target && this.#typed(target);
    if (typed) return kind === 'effect' && typed.endsWith('.json') ? undefined : { source: typed };
    if (kind === 'module') return { specifier };
    return kind === 'import' ? this.#standIn(from, reference, target) : undefined;
  }

  /** As `Graph.resolve`. The files of an inlined package follow that package's rules, not the project's. */
  #targetOf({ source }: Declaration, { kind, specifier }: Reference): string | undefined {
    if (!this.graph.inlined.has(source) || this.graph.has(specifier))
      return this.graph.resolve(kind === 'path' && !isRelative(specifier) ? `./${specifier}` : specifier, source);
    if (kind === 'path') return this.graph.inlined.add(path.resolve(path.dirname(source), specifier));
    return isRelative(specifier) || specifier.startsWith('#')
      ? this.graph.inlined.resolve(specifier, source)
      : specifier;
  }

  #toPackage(from: Declaration, reference: Reference, specifier: string): Link {
    const { kind } = reference;
    if (kind === 'effect' && (isImportedFile(specifier) || this.graph.isDevOnly(specifier))) return undefined;
    if (kind === 'import' && isImportedFile(specifier) && this.#blocks.textFor(specifier) !== undefined)
      return this.#standIn(from, reference, undefined);
    return this.graph.inlined.covers(specifier, from.source)
      ? this.#toInlined(from, reference, specifier)
      : { specifier };
  }

  #toInlined(from: Declaration, reference: Reference, specifier: string): Link {
    const { kind } = reference;
    const file = this.graph.inlined.resolve(specifier, from.source);
    const isNamed = kind === 'import' || kind === 'module';
    if (file && (!isNamed || !isDeclaration(file))) return { source: file };
    if (file && this.graph.get(file).isModule) {
      const wrapper = declareWholeAsDefault(this.graph.get(file), importedNames(from, reference.specifier));
      return { source: wrapper ? this.graph.inlined.add(this.graph.set(wrapper).source) : file };
    }
    if (!isNamed) return undefined;
    // It has no types but a `declare module`, or none at all.
    const place = this.graph.inlined.add(
      path.join(this.context.project.root, 'node_modules', specifier, 'declared.d.ts'),
    );
    return this.#standIn(from, { ...reference, specifier }, place);
  }

  #typed(file: string): string | undefined {
    if (this.graph.has(file) || isDeclaration(file) || isTypeScript(file)) return file;
    const beside = file.replace(/\.\w+$/, '.d$&.ts');
    return this.program.has(beside) ? beside : file.endsWith('.json') ? file : undefined;
  }

  /** A declaration for a style sheet, an asset or plain JavaScript, none of which consumers could resolve. */
  #standIn(from: Declaration, { specifier }: Reference, target: string | undefined): Link {
    const typed = this.#blocks.textFor(specifier) ?? (isImportedFile(specifier) ? declareImportedFile(specifier) : '');
    const name = path.basename(specifier).replace(/[^\w.-]/g, '_');
    // What is known of an untyped module depends on who imports it, so each importer gets its own.
    const source = typed && target ? target : `${from.source.replace(/(\.d)?\.\w+$/, '')}.${name}`;
    if (!this.graph.has(source))
      this.graph.set(new Declaration(source, typed || declareUntyped(importedNames(from, specifier))));
    return { source };
  }
}
