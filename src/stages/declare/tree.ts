import type { BuildContext } from '../bundle/job/context';
import { isDeclaration } from '../../base/file-kinds';
import { relativeTo } from '../../base/paths';
import type { TypesEntry } from '../plan/types';
import { optionOf } from '../project/options/defaults';
import type { OutputFile } from '../../base/outputs';
import { exportsOf } from './bindings';
import { Declaration } from './declaration';
import { withExportEquals } from './export-equals';
import type { Graph } from './graph';
import { Places, type Flavour } from './layout';
import { fitPackageImports } from './package-imports';
import { filesFor, relink } from './render';

/** Lays out one declaration file for each module, flavour by flavour. */
export class Trees {
  readonly files: OutputFile[] = [];
  readonly #places: Places;
  /** Globals that import nothing serve every flavour. A program that loaded two copies would find them declared twice. */
  readonly #globals = new Map<string, string>();

  constructor(
    private readonly context: BuildContext,
    private readonly graph: Graph,
    private readonly assigned: ReadonlySet<string>,
  ) {
    this.#places = new Places(context);
    for (const { source, file } of context.plan.types.toReversed())
      if (isDeclaration(source) && !graph.get(source).isModule) this.#globals.set(source, file);
  }

  /** `inner` are modules to write although no entry may lead to them. */
  add({ entries, folder, extension, format }: Flavour, inner: readonly string[]): void {
    const { graph } = this;
    const placed = new Map<string, string>();
    const queue = entries.map((entry): [Declaration, string] => [this.#entry(entry, entries, placed), entry.file]);
    // Describing one entry may have added an export to another.
    for (const item of queue) if (placed.get(item[0].source) === item[1]) item[0] = graph.get(item[0].source);
    const placeOf = (source: string): string => {
      const declaration = graph.get(source);
      const isShared = !declaration.isModule && declaration.references.every(({ kind }) => kind === 'module');
      const known = isShared ? this.#globals : placed;
      let file = this.#globals.get(source) ?? known.get(source);
      if (file === undefined) {
        // `export =` is an error in an ES module.
        const isCommonJs = format === 'esm' && declaration.hasAssignment;
        file = this.#places.take(this.#nameOf(source), folder, isShared ? '.d.ts' : isCommonJs ? '.d.cts' : extension);
        known.set(source, file);
        queue.push([declaration, file]);
      }
      return file;
    };
    inner.forEach(placeOf);
    const addsExtensions = optionOf(this.context.project.options, 'typeExtensions');
    for (const [declaration, file] of queue) {
      const linked = relink(graph, declaration, file, placeOf, addsExtensions);
      this.files.push(
        ...filesFor(fitPackageImports(this.context, linked, file.endsWith('.cts') ? 'cjs' : format, format), file),
      );
    }
  }

  #nameOf(source: string): string {
    const { inlined } = this.graph;
    return inlined.has(source) ? `_/${inlined.pathOf(source)}` : relativeTo(this.context.plan.sourceRoot, source);
  }

  /** What an entry's file holds: the source's own declarations where it can, else a module that passes them on. */
  #entry(
    { source: entry, file, format }: TypesEntry,
    all: readonly TypesEntry[],
    placed: Map<string, string>,
  ): Declaration {
    const { graph, context } = this;
    const source = graph.sourceOfEntry(entry);
    const own = graph.get(source);
    const from = JSON.stringify(source);
    const passing = (text: string): Declaration => new Declaration(file, text);
    if (this.#globals.get(source) === file) return own;
    if (!own.isModule && isDeclaration(entry)) return passing(`/// <reference path="${source}" />\n`);
    if (!own.isModule) return passing(`import ${from};\n`);

    const { hasAssignment } = own;
    // The CommonJS output of a CommonJS entry has that entry's own `module.exports`.
    const isAssigned = format === 'cjs' && (this.assigned.has(entry) || hasAssignment);
    if (hasAssignment && !isAssigned) return passing(`import value = require(${from});\nexport default value;\n`);
    if (hasAssignment && placed.has(source)) return passing(`import value = require(${from});\nexport = value;\n`);

    const hasDefault = exportsOf(own.statements).some(({ outer }) => outer === 'default');
    const forward = passing(`export * from ${from};\n${hasDefault ? `export { default } from ${from};\n` : ''}`);
    if (isAssigned && !hasAssignment) {
      // Other declarations import it as the ES module that its source is.
      const isShared = graph.isImported(
        source,
        all.map((one) => graph.sourceOfEntry(one.source)),
      );
      const isTwice = all.some((one) => one.source === entry && one.file !== file);
      const where = relativeTo(context.project.root, entry);
      return withExportEquals(graph, isShared || isTwice ? forward : own, (warning) =>
        context.warn({ where, ...warning }),
      );
    }
    if (placed.has(source)) return forward;
    placed.set(source, file);
    return own;
  }
}
