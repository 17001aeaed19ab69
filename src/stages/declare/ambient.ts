import path from 'node:path';
import type { BuildContext } from '../bundle/job/context';
import type { Checked } from '../compile/types';
import { isDeclaration, isInstalled, isTestOrStory } from '../../base/file-kinds';
import { ancestors, isWithin, relativeTo } from '../../base/paths';
import type { Declaration } from './declaration';
import type { Graph } from './graph';
import { contains } from './references';
import { isVariable, type Statement } from './statements';

/** A statement that acts outside its file: a global, an ambient module, or an augmentation. */
export interface Ambient {
  file: Declaration;
  statement: Statement;
  /** The `declare global` that it stands in. */
  block?: Statement;
  /** Whether it is meant for consumers. Any other ships only if the public types need it. */
  isPublic: boolean;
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

function ambientIn({ project }: BuildContext, graph: Graph, file: Declaration): Ambient[] {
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
      return { file, statement, isPublic: statement.keyword !== 'module' && !isLocal && isPublicGlobal(statement) };
    });
  }
  return file.statements.flatMap((block): Ambient[] => {
    const [specifier = ''] = block.names;
    if (block.keyword === 'global')
      return (block.body ?? []).map((statement) => ({ file, statement, block, isPublic: isPublicGlobal(statement) }));
    if (block.keyword !== 'module') return [];
    const isPublic = !isTest && !specifier.includes('*') && !(isWritten && graph.isDevOnly(specifier));
    return [{ file, statement: block, isPublic }];
  });
}

export function findAmbientStatements(context: BuildContext, checked: Checked, graph: Graph): Ambient[] {
  return candidates(context, checked).flatMap((source) => ambientIn(context, graph, graph.get(source)));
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
