import type { Node } from 'estree';
import { childrenOf, spanOf } from '../../../base/ast';
import type { Warning } from '../../../base/errors';
import { linksOf } from '../../../base/module-links';
import type { Job } from '../../plan/types';
import type { Conflicts, Swap } from './conflicts';
import type { Difference } from './differences';
import type { Graph } from './graph';

interface Setting {
  graph: Graph;
  conflicts: Conflicts;
  job: Job;
  placeOf(id: string, offset: number | undefined): string;
  nameOf(id: string): string;
}

/** The offset of the import statement in `importer` that leads to `id`. */
function importAt(graph: Graph, importer: string, id: string): number | undefined {
  const { code = '', imports = [] } = graph.modules.get(importer) ?? {};
  const statements = graph.parse(code).body.flatMap((node) => ('source' in node && node.source ? node.source : []));
  const specifier = [...new Set(statements.map(({ value }) => value))][imports.indexOf(id)];
  const found = statements.find(({ value }) => value === specifier);
  return found && spanOf(found).start;
}

/** The offset of the `import()` in `importer` that leads to `id`. */
function lazyImportAt(graph: Graph, importer: string, id: string): number | undefined {
  const { code = '', lazyImports = [] } = graph.modules.get(importer) ?? {};
  const isStatic = (source: Node): boolean =>
    source.type === 'Literal' || (source.type === 'TemplateLiteral' && source.expressions.length === 0);
  const callsIn = (node: Node): Node[] => [
    ...(node.type === 'ImportExpression' && isStatic(node.source) ? [node] : []),
    ...childrenOf(node).flatMap(callsIn),
  ];
  const calls = callsIn(graph.parse(code)).sort((a, b) => spanOf(a).start - spanOf(b).start);
  const found = calls[lazyImports.indexOf(id)];
  return found && spanOf(found).start;
}

/** The import that brings a module in. A plugin's own modules have no lines, so one of those stands for what it imports. */
function placeOfImport(id: string, setting: Setting, seen: readonly string[] = []): string {
  const { graph, placeOf } = setting;
  const importer = [...graph.modules.values()].find((one) => one.imports.includes(id) && !seen.includes(one.id))?.id;
  if (importer?.startsWith('\0')) return placeOfImport(importer, setting, [...seen, importer]);
  return placeOf(importer ?? id, importAt(graph, importer ?? id, id));
}

/** The `require` that a stand-in of the `commonjs` plugin serves. The import that the plugin wrote has no line. */
function placeOfRequire(proxy: string, { graph, placeOf }: Setting): string {
  const { id = proxy, code = '' } = [...graph.modules.values()].find(({ imports }) => imports.includes(proxy)) ?? {};
  const [variable] =
    [...linksOf(graph.parse(code), (_, at) => graph.modules.get(id)?.imports[at] ?? '').imports].find(
      ([, link]) => link.id === proxy,
    ) ?? [];
  return placeOf(id, variable === undefined ? undefined : code.lastIndexOf(variable));
}

/** The statement that writes the state, or else the import that brings the later one in. */
function placeOfSwap({ early, late, state }: Swap, setting: Setting): string {
  const { graph, conflicts, placeOf } = setting;
  for (const id of [early, late]) {
    const at = graph.modules.get(id)?.code === undefined ? undefined : conflicts.effectsOf(id).writes.get(state);
    if (at !== undefined) return id.startsWith('\0') ? placeOfImport(id, setting) : placeOf(id, at);
  }
  return placeOfImport(late, setting);
}

function swapRemedy({ late }: Swap, { graph, job }: Setting): string {
  const isPackage = graph.modules.get(late)?.code === undefined;
  if (isPackage && job.format !== 'esm' && job.format !== 'cjs')
    return `If the order matters, bundle it with --inline ${late}. If not, import ${late} first.`;
  return 'If the order matters, move the code that depends on it into a function, or break the cycle of imports.';
}

export function orderWarning(difference: Difference, setting: Setting): Warning {
  const { graph, conflicts, job, placeOf, nameOf } = setting;
  switch (difference.kind) {
    case 'swap':
      return {
        where: placeOfSwap(difference, setting),
        problem: `${nameOf(difference.early)} runs before ${nameOf(difference.late)} in the sources, but after it in the ${job.formatName} build.`,
        remedy: swapRemedy(difference, setting),
      };
    case 'await':
      return {
        where: placeOf(difference.waiter, conflicts.awaitIn(difference.waiter)),
        problem: `this top-level await holds up ${nameOf(difference.held)} in a bundle, which in the sources runs meanwhile.`,
        remedy: `Use --preserveModules. Or, if it should wait, import this module in ${nameOf(difference.held)}.`,
      };
    case 'early': {
      const { reader, owner, name } = difference;
      const what =
        owner.startsWith('\0') || name === '*' ? 'the exports' : name === 'default' ? 'the default export' : name;
      return {
        where: reader.startsWith('\0') ? placeOfRequire(reader, setting) : placeOf(reader, difference.at),
        problem: `this reads ${what} of ${nameOf(owner)} before that module has run, in a cycle of imports. A bundle may throw here, or give undefined, where the sources do not.`,
        remedy: 'Read it inside a function that is called later, or break the cycle.',
      };
    }
    case 'lazy':
      return {
        where: placeOf(difference.importer, lazyImportAt(graph, difference.importer, difference.lazy)),
        problem: `${nameOf(difference.eager)} is imported lazily, but the ${job.formatName} build is one file, and runs it at load.`,
        remedy: 'Move its effects into a function that it exports, or leave that format out.',
      };
  }
}
