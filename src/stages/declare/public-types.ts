import path from 'node:path';
import type { BuildContext } from '../bundle/job/context';
import type { Checked } from '../compile/types';
import { isDeclaration } from '../../base/file-kinds';
import { isWithin } from '../../base/paths';
import { readText } from '../../base/read-text';
import { findAmbientStatements, without, type Ambient } from './ambient';
import { localNames, mentions } from './bindings';
import type { Declaration } from './declaration';
import type { Graph } from './graph';
import { contains, type Span } from './references';
import { fitOf } from './stand-ins';

/** Globals that are there in any case, so that naming one shows no need for a file that adds to it. */
const BUILT_IN =
  /^(Window|Document|Element|Event|Navigator|HTML\w+|JSX|NodeJS|(Readonly)?(Array|Map|Set)|Promise|Object|Function|String|Number|Date|RegExp|Error|Symbol)$/;
/** Loose on purpose: it reads sources, and a wrong hit costs only a declaration too many. */
const IMPORT = /\b(?:from|import|require|reference\s+path\s*=)\s*\(?\s*(['"])([^'"\n]+)\1/g;

/** The files that a source uses, also those that leave no trace in its declarations. */
function sourcesUsedBy(entry: string, graph: Graph, program: ReadonlySet<string>): Set<string> {
  const used = new Set([entry]);
  for (const file of used) {
    for (const [match, , specifier = ''] of readText(file).matchAll(IMPORT)) {
      const isPath = match.startsWith('reference');
      const target = isPath ? path.resolve(path.dirname(file), specifier) : graph.resolve(specifier, file);
      if (target && program.has(target)) used.add(target);
    }
  }
  return used;
}

/** Follows the public types through imports and through the globals that they name. */
class Walk {
  readonly kept = new Set<Ambient>();
  readonly visited = new Set<string>();
  /** For each file, those that it needs and does not name. */
  readonly needs = new Map<string, Set<string>>();

  constructor(
    private readonly graph: Graph,
    private readonly ambient: readonly Ambient[],
  ) {}

  /** Takes in a file with all that it offers to consumers. */
  include(source: string): void {
    this.#visit(source);
    for (const one of this.ambient) if (one.file.source === source && one.isPublic) this.#keep(one);
  }

  need(from: string, source: string): void {
    if (from !== source) this.needs.set(from, (this.needs.get(from) ?? new Set<string>()).add(source));
  }

  #visit(source: string): void {
    if (this.visited.has(source)) return;
    this.visited.add(source);
    const file = this.graph.get(source);
    const optional = this.ambient.filter((one) => one.file === file);
    this.#follow(file, (span) => !optional.some(({ statement }) => contains(statement, span)));
  }

  #keep(one: Ambient): void {
    if (this.kept.has(one)) return;
    this.kept.add(one);
    this.#follow(one.file, (span) => contains(one.statement, span));
  }

  #follow(file: Declaration, isInPart: (span: Span) => boolean): void {
    const packages: string[] = [];
    for (const reference of file.references.filter(isInPart)) {
      const link = this.graph.link(file, reference);
      if (link && 'source' in link) this.include(link.source);
      else if (link && reference.kind !== 'module') packages.push(link.specifier);
    }
    const mayMention = this.ambient.some(({ statement }) => statement.names.some((name) => file.text.includes(name)));
    const names = mayMention ? mentions(file.tokens.filter(isInPart)) : new Set<string>();
    if (mayMention && file.isModule) for (const name of localNames(file.statements)) names.delete(name);
    for (const one of this.ambient) {
      const isNeeded = (name: string): boolean =>
        one.statement.keyword === 'module'
          ? !one.file.isModule && packages.some((specifier) => fitOf(name, specifier) >= 0)
          : names.has(name) && !(one.block && one.isPublic && BUILT_IN.test(name));
      if (!one.statement.names.some(isNeeded)) continue;
      this.need(file.source, one.file.source);
      if (one.file.isModule) this.include(one.file.source);
      else this.#visit(one.file.source);
      this.#keep(one);
    }
  }
}

/** An augmentation goes with the entries whose code uses its file, or with all of them if no code does. */
function addAugmentations(
  context: BuildContext,
  checked: Checked,
  graph: Graph,
  walk: Walk,
  offered: Set<string>,
): void {
  const { project, plan } = context;
  const program = new Set([...checked.declarations.keys(), ...offered]);
  const usedBy = (entry: string): Set<string> =>
    context.once(`declarations: used by ${entry}`, () => sourcesUsedBy(entry, graph, program));
  const entries = [...plan.types, ...plan.jobs.flatMap((job) => job.entries)].map(({ source }) => source);
  const isForAll = (source: string): boolean => {
    const file = graph.get(source);
    const needsDevTools = file.references.some(({ specifier }) => graph.isDevOnly(specifier));
    const isOurs = file.isModule && isWithin(project.root, source) && !(isDeclaration(source) && needsDevTools);
    return isOurs && !entries.some((entry) => usedBy(entry).has(source));
  };
  for (const entry of new Set(plan.types.map(({ source }) => source))) {
    const described = graph.sourceOfEntry(entry);
    const reached = graph.reach([described]);
    for (const source of offered) {
      if (reached.has(source) || !(usedBy(entry).has(source) || isForAll(source))) continue;
      walk.need(described, source);
      walk.include(source);
    }
  }
}

/**
 * Settles what consumers see of globals and augmentations. Afterwards each declaration in the graph names all the
 * files that it needs, and holds nothing ambient that is private to the library.
 */
export function settleAmbient(context: BuildContext, checked: Checked, graph: Graph): void {
  const ambient = findAmbientStatements(context, checked, graph);
  if (ambient.length === 0) return;
  const walk = new Walk(graph, ambient);
  for (const { source } of context.plan.types) walk.include(graph.sourceOfEntry(source));
  const offered = new Set(ambient.filter((one) => one.isPublic).map((one) => one.file.source));
  if (offered.size > 0) addAugmentations(context, checked, graph, walk, offered);

  for (const source of walk.visited) {
    const dropped = ambient.filter((one) => one.file.source === source && !walk.kept.has(one));
    const file = without(graph.get(source), dropped);
    const needed = [...(walk.needs.get(source) ?? [])].sort();
    const imported = needed.filter((other) => file.isModule && graph.get(other).isModule);
    const directives = needed
      .filter((other) => !imported.includes(other))
      .map((other) => `/// <reference path="${other}" />\n`);
    graph.set(
      file.edit([
        { start: 0, end: 0, text: directives.join('') },
        file.appending(imported.map((other) => `import ${JSON.stringify(other)};`)),
      ]),
    );
  }
}
