import path from 'node:path';
import { rollup, type OutputChunk, type Plugin } from 'rollup';
import type { BuildContext } from '../bundle/job/context';
import { UserError, messageOf } from '../../base/errors';
import { isWithin, relativeTo } from '../../base/paths';
import { pinTypeScript } from '../../base/pin-typescript';
import { Declaration, type Edit } from './declaration';
import type { Graph } from './graph';
import { markAugmentations, mergeAugmentations } from './roll-up-augmentations';
import { restoreTypeOnly, simplifyNamespaces, typeOnlyExports } from './roll-up-repairs';

/** Whether it can become part of another file. `export =` and the types of an untyped package cannot. */
function canMerge(file: Declaration): boolean {
  return file.isModule ? !file.hasAssignment : !file.statements.some(({ keyword }) => keyword === 'module');
}

/** Whether two copies of a file would declare different types, or clash. */
function hasIdentity(file: Declaration): boolean {
  const isAmbient = !file.isModule || file.statements.some(({ body }) => body);
  return isAmbient || file.tokens.some(({ text }) => /^(private|protected|#private|unique|enum)$/.test(text));
}

function globalsAsModule(file: Declaration): Declaration {
  const start = file.startWithComment(file.statements[0] ?? { start: file.text.length, end: 0 });
  const modifiers = file.statements.flatMap((one) => one.modifiers);
  return file.edit([
    { start, end: start, text: 'declare global {\n' },
    ...modifiers.map((word) => ({ start: word.start, end: word.end + 1, text: '' })),
    file.appending(['}', 'export {};']),
  ]);
}

/** Shows Rollup the graph. It sees made-up specifiers only, as it names things after them. */
class Modules {
  readonly #sources = new Map<string, string>();
  readonly #specifiers = new Map<string, string>();
  readonly #effects = new Set<string>();

  constructor(
    private readonly graph: Graph,
    private readonly root: string,
  ) {}

  specifierOf(source: string): string {
    let specifier = this.#specifiers.get(source);
    if (specifier === undefined) {
      const stem = source.replace(/([\\/]index)?(\.d)?\.\w+$/, '');
      // The project's own folder may have any name, which must not show.
      specifier = `~${(isWithin(stem, this.root) ? 'index' : path.basename(stem)).replace(/\W/g, '_')}`;
      while (this.#sources.has(specifier)) specifier += '_';
      this.#specifiers.set(source, specifier);
      this.#sources.set(specifier, source);
    }
    return specifier;
  }

  /** For a specifier, or for the id of a module, which the plugin wants to end in `.d.ts`. */
  sourceOf(id: string): string | undefined {
    return this.#sources.get(id.replace(/\.d\.ts$/, ''));
  }

  get plugin(): Plugin {
    return {
      name: 'declarations',
      resolveId: (id) => {
        const source = this.sourceOf(id);
        const external = source === undefined || !canMerge(this.graph.get(source));
        return {
          id: external || id.endsWith('.d.ts') ? id : `${id}.d.ts`,
          external,
          moduleSideEffects: !external || this.#effects.has(id),
        };
      },
      load: (id) => this.#load(this.graph.get(this.sourceOf(id) ?? id)),
    };
  }

  #load(file: Declaration): string {
    const imports: string[] = [];
    const edits = file.references.flatMap((reference): Edit[] => {
      const { kind, start, end, whole, attributes } = reference;
      const link = this.graph.link(file, reference);
      if (!link) return [file.removing(whole)];
      const isOwn = 'source' in link;
      if (kind === 'types' && !isOwn) return [];
      const specifier = isOwn ? this.specifierOf(link.source) : link.specifier;
      if (kind !== 'import') this.#effects.add(specifier);
      if (kind !== 'path' && kind !== 'types')
        return [{ start, end: (isOwn && attributes?.end) || end, text: JSON.stringify(specifier) }];
      imports.push(`import ${JSON.stringify(specifier)};`);
      return [file.removing(whole)];
    });
    const linked = file.isModule ? file.edit(edits) : globalsAsModule(file.edit(edits));
    return linked.edit([linked.appending(imports)]).text;
  }
}

async function bundle({ project }: BuildContext, modules: Modules, entries: readonly string[]): Promise<OutputChunk[]> {
  pinTypeScript();
  const { dts } = await import('rollup-plugin-dts');
  const input = Object.fromEntries(
    entries.map((source, index) => [`entry${index}`, `${modules.specifierOf(source)}.d.ts`]),
  );
  try {
    const build = await rollup({ input, plugins: [modules.plugin, dts()], logLevel: 'silent' });
    const names = { entryFileNames: '[name]', chunkFileNames: '[name]' };
    const { output } = await build.generate({ ...names, minifyInternalExports: false, hoistTransitiveImports: false });
    await build.close();
    return output.filter((one) => one.type === 'chunk');
  } catch (cause) {
    const shown = (id: string): string => relativeTo(project.root, modules.sourceOf(id) ?? entries[0] ?? '');
    throw new UserError(
      shown((cause as { id?: string }).id ?? ''),
      `its declarations cannot be rolled up: ${messageOf(cause).replace(/~\w+\.d\.ts/g, shown)}`,
      'Build without --rollupTypes.',
      { cause },
    );
  }
}

/**
 * Replaces each entry's declaration in the graph by one that holds all that it needs. If entries share a type that
 * must exist only once, such as a class with private members, what they share goes to files of its own.
 */
export async function rollUp(context: BuildContext, graph: Graph): Promise<void> {
  const sources = new Set(context.plan.types.map(({ source }) => graph.sourceOfEntry(source)));
  const entries = [...sources].filter((source) => graph.get(source).isModule && canMerge(graph.get(source)));
  const reached = entries.map((entry) => graph.reach([entry]));
  const typeOnly = new Map(entries.map((entry) => [entry, typeOnlyExports(graph, graph.get(entry))]));
  const all = [...graph.reach(entries)];
  const augmented = new Set(all.flatMap((source) => markAugmentations(graph, source, canMerge)));
  const mustShare = all.some(
    (source) =>
      reached.filter((one) => one.has(source)).length > 1 && (augmented.has(source) || hasIdentity(graph.get(source))),
  );

  const modules = new Modules(graph, context.project.root);
  // Numbered now, since the order in which Rollup loads them is left to chance.
  for (const source of all) modules.specifierOf(source);
  const rolled: Declaration[] = [];
  for (const group of mustShare ? [entries] : entries.map((entry) => [entry])) {
    const chunks = await bundle(context, modules, group);
    let shared = 0;
    const sourceOf = ({ isEntry, facadeModuleId }: OutputChunk): string =>
      (isEntry && modules.sourceOf(facadeModuleId ?? '')) ||
      path.join(context.plan.sourceRoot, `shared-${++shared}.types.ts`);
    const byName = new Map(chunks.map((chunk) => [`./${chunk.fileName}`, sourceOf(chunk)]));
    for (const { fileName, code } of chunks) {
      const file = new Declaration(byName.get(`./${fileName}`) ?? fileName, code);
      const edits = file.references.flatMap(({ specifier, start, end }) => {
        const source = byName.get(specifier) ?? modules.sourceOf(specifier);
        return source === undefined ? [] : { start, end, text: JSON.stringify(source) };
      });
      rolled.push(restoreTypeOnly(simplifyNamespaces(mergeAugmentations(file.edit(edits))), typeOnly.get(file.source)));
    }
  }
  for (const file of rolled) {
    // With no export list, a declaration file would export all that it declares, or declare globals.
    const hasList = file.statements.some(({ keyword }) => keyword === 'export');
    graph.set(file.edit([file.appending(hasList ? [] : ['export {};'])]));
  }
}
