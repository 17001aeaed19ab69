import path from 'node:path';
import type { BuildContext } from '../bundle/job/context';
import type { Checked } from '../compile/types';
import { isDeclaration, isInstalled, isTestOrStory } from '../../base/file-kinds';
import { ancestors, isWithin, relativeTo } from '../../base/paths';
import { bindingsOf, mentions } from './bindings';
import type { Declaration } from './declaration';
import type { Graph } from './graph';
import { contains } from './references';
import { isVariable, type Statement } from './statements';
import type { UsedFiles } from './used-files';

/** A statement that acts outside its file: a global, an ambient module, or an augmentation. */
export interface Ambient {
  file: Declaration;
  statement: Statement;
  /** The `declare global` that it stands in. */
  block?: Statement;
  /** Whether it is meant for consumers. Any other ships only if the public types need it. */
  isPublic: boolean;
  /** It stands in a hand-written module that nothing imports, which `tsc` would not ship either. */
  isBuildOnly: boolean;
}

/** What a library declares so that its own code compiles. Consumers have their own, and two would clash. */
const ENVIRONMENT = /^(__\w+__|process|require|module|global|NodeJS|ImportMeta|ImportMetaEnv)$/;

/** The files that may hold something ambient. Other packages look after their own. */
function candidates({ project: { root }, exists }: BuildContext, { files, declarations }: Checked): string[] {
  const isOurs = (file: string): boolean =>
    isWithin(root, file) ||
    isWithin(ancestors(path.dirname(file)).find((folder) => exists(path.join(folder, 'package.json'))) ?? root, root);
  const compiled = [...declarations].filter(
    ([, { text }]) => /^declare (global|module)\b/m.test(text) || !/^(import|export)\b/m.test(text),
  );
  const written = files.filter((file) => isDeclaration(file) && !isInstalled(root, file) && isOurs(file));
  return [...compiled.map(([source]) => source), ...written].sort();
}

function ambientIn({ project }: BuildContext, graph: Graph, file: Declaration, used: UsedFiles): Ambient[] {
  const isWritten = isDeclaration(file.source);
  const isTest = isWritten && isTestOrStory(relativeTo(project.root, file.source));
  const isPrivate = (name: string): boolean =>
    name === '__DEV__' || Object.hasOwn(project.options.define ?? {}, name) || (isWritten && ENVIRONMENT.test(name));
  const isPublicGlobal = ({ names }: Statement): boolean => !isTest && !names.some(isPrivate);

  if (!file.isModule) {
    return file.statements.map((statement) => {
      // In a bundle, the variables, functions and classes of a source with no imports are not global after all.
      const isLocal =
        !isWritten && (isVariable(statement) || ['function', 'class', 'enum'].includes(statement.keyword));
      const isPublic = statement.keyword !== 'module' && !isLocal && isPublicGlobal(statement);
      return { file, statement, isPublic, isBuildOnly: false };
    });
  }
  const blocks = file.statements.filter(({ keyword }) => keyword === 'global' || keyword === 'module');
  const isBuildOnly = isWritten && blocks.length > 0 && !used.byAnyEntry(file.source);
  return blocks.flatMap((block): Ambient[] => {
    const [specifier = ''] = block.names;
    if (block.keyword === 'global')
      return (block.body ?? []).map((statement) => ({
        file,
        statement,
        block,
        isPublic: !isBuildOnly && isPublicGlobal(statement),
        isBuildOnly,
      }));
    const isForTools = isTest || specifier.includes('*') || (isWritten && graph.isDevOnly(specifier));
    return [{ file, statement: block, isPublic: !isBuildOnly && !isForTools, isBuildOnly: isBuildOnly && !isForTools }];
  });
}

export function findAmbientStatements(
  context: BuildContext,
  checked: Checked,
  graph: Graph,
  used: UsedFiles,
): Ambient[] {
  return candidates(context, checked).flatMap((source) => {
    const found = ambientIn(context, graph, graph.get(source), used);
    // A declaration file that is an entry was written for consumers, all of it.
    const isEntry = isDeclaration(source) && context.plan.types.some((entry) => entry.source === source);
    return isEntry ? found.map((one) => ({ ...one, isPublic: true })) : found;
  });
}

/** The module without the imports of which it uses no name, as is left of one that has lost statements. */
export function withoutUnusedImports(file: Declaration): Declaration {
  const imports = file.statements.filter((one) => one.keyword === 'import' && one.modifiers.length === 0);
  const isUsed = (statement: Statement): boolean => {
    const words = mentions(file.tokens.filter((token) => !contains(statement, token)));
    return bindingsOf(statement).some(({ outer }) => words.has(outer));
  };
  const unused = imports.filter((one) => bindingsOf(one).length > 0 && !isUsed(one));
  const rest = file.edit(unused.map((one) => file.removing(one)));
  return rest.isModule ? rest : rest.edit([rest.appending(['export {};'])]);
}

/** The file without some of its ambient statements. */
export function without(file: Declaration, dropped: readonly Ambient[]): Declaration {
  const isDropped = (statement: Statement): boolean => dropped.some((one) => one.statement === statement);
  const emptied = dropped.flatMap(({ block }) => (block?.body?.every(isDropped) ? block : []));
  const statements = dropped
    .map((one) => one.statement)
    .filter((one) => !emptied.some((block) => contains(block, one)));
  return file.edit(
    [...new Set(emptied), ...statements].map((one) =>
      file.removing({ start: file.startWithComment(one), end: one.end }),
    ),
  );
}
