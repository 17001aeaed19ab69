// Globals and augmentations act without being imported. For each one, this decides whether consumers get it:
//   1. `Selection` starts at the entries, and takes in whatever the public types import or name.
//   2. An entry also brings the public ambient statements of the files that only its code imports.
//   3. Each selected file then loses the statements that were not selected, and imports the files that it needs.
import type { BuildContext } from '../bundle/job/context';
import type { Checked } from '../compile/types';
import { isDeclaration } from '../../base/file-kinds';
import { isWithin } from '../../base/paths';
import { findAmbientStatements, without, withoutUnusedImports, type Ambient } from './ambient';
import type { Declaration } from './declaration';
import type { Graph } from './graph';
import { ambientNeededBy, importsIn, type Piece } from './needs';
import { contains } from './references';
import type { UsedFiles } from './used-files';

/** The files and the ambient statements that ship. */
class Selection {
  readonly statements = new Set<Ambient>();
  /** Each selected file, with the files that it needs and does not import. */
  readonly files = new Map<string, Set<string>>();
  /** What is selected, and has not been read yet. */
  readonly #unread: Piece[] = [];

  constructor(
    private readonly graph: Graph,
    private readonly ambient: readonly Ambient[],
  ) {}

  /** Selects a file as an import of it would: with the ambient statements that are meant for consumers. */
  async addImport(source: string): Promise<void> {
    await this.#addFile(source);
    for (const one of this.ambient) if (one.file.source === source && one.isPublic) this.#addStatement(one);
  }

  /** Notes that one selected file has to load another. */
  link(from: string, to: string): void {
    if (from !== to) this.files.get(from)?.add(to);
  }

  /** Selects all that the selection so far leads to. */
  async complete(): Promise<void> {
    for (let piece = this.#unread.pop(); piece; piece = this.#unread.pop()) {
      for (const source of importsIn(this.graph, piece).sources) await this.addImport(source);
      for (const needed of ambientNeededBy(this.graph, piece, this.ambient)) {
        const { source, isModule } = needed.file;
        // A file of globals is a loose collection, from which we take only what is named.
        await (isModule ? this.addImport(source) : this.#addFile(source));
        this.#addStatement(needed);
        this.link(piece.file.source, source);
      }
    }
  }

  async #addFile(source: string): Promise<void> {
    if (this.files.has(source)) return;
    this.files.set(source, new Set());
    const file = await this.graph.load(source);
    const optional = this.ambient.filter((one) => one.file === file);
    this.#unread.push({ file, holds: (span) => !optional.some(({ statement }) => contains(statement, span)) });
  }

  #addStatement(one: Ambient): void {
    if (this.statements.has(one)) return;
    this.statements.add(one);
    this.#unread.push({ file: one.file, holds: (span) => contains(one.statement, span) });
  }
}

/** The files with public ambient statements that go with an entry: those that its code uses, and those that none does. */
function broughtBy({ project }: BuildContext, entry: string, ambient: readonly Ambient[], used: UsedFiles): string[] {
  const offering = new Set(ambient.filter(({ isPublic }) => isPublic).map(({ file }) => file));
  const isForAll = ({ source, isModule }: Declaration): boolean =>
    isModule && isWithin(project.root, source) && !isDeclaration(entry) && !used.byAnyEntry(source);
  return [...offering].filter((file) => used.by(entry).has(file.source) || isForAll(file)).map(({ source }) => source);
}

/** A file that loads some others. Only a module can import, and only a module can be imported. */
function loading(graph: Graph, file: Declaration, others: readonly string[]): Declaration {
  const imported = others.filter((other) => file.isModule && graph.get(other).isModule);
  const referenced = others.filter((other) => !imported.includes(other));
  return file.edit([
    { start: 0, end: 0, text: referenced.map((other) => `/// <reference path="${other}" />\n`).join('') },
    file.appending(imported.map((other) => `import ${JSON.stringify(other)};`)),
  ]);
}

/**
 * Afterwards the graph has every declaration that the entries and the `inner` modules lead to. Each names all the files
 * that it needs, and holds nothing ambient that is private to the library.
 */
export async function settleAmbient(
  context: BuildContext,
  checked: Checked,
  graph: Graph,
  { used, inner }: { used: UsedFiles; inner: readonly string[] },
): Promise<void> {
  const ambient = findAmbientStatements(context, checked, graph, used);
  const entries = new Set(context.plan.types.map(({ source }) => source));
  const selection = new Selection(graph, ambient);
  for (const entry of entries) await selection.addImport(graph.sourceOfEntry(entry));
  await selection.complete();

  for (const entry of entries) {
    const described = graph.sourceOfEntry(entry);
    const brought = broughtBy(context, entry, ambient, used);
    const imported = brought.length > 0 ? await graph.loadAll(described) : new Set();
    for (const source of brought.filter((one) => !imported.has(one))) {
      await selection.addImport(source);
      selection.link(described, source);
    }
  }
  for (const source of inner) await selection.addImport(source);
  await selection.complete();

  for (const [source, needed] of selection.files) {
    const own = ambient.filter((one) => one.file.source === source);
    const dropped = own.filter((one) => !selection.statements.has(one));
    const rest = without(graph.get(source), dropped);
    const tidy = own.some(({ isBuildOnly }) => isBuildOnly) ? withoutUnusedImports(rest) : rest;
    graph.set(loading(graph, tidy, [...needed].sort()));
  }
}
