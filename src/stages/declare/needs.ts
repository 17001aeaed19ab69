// A piece of a declaration file can depend on an ambient statement without importing it. These are the ways.
import type { Ambient } from './ambient';
import { localNames, mentions } from './bindings';
import type { Declaration } from './declaration';
import type { Graph } from './graph';
import { fitOf } from './module-blocks';
import { targetOf } from './origins';
import type { Span } from './references';

/** Globals that are there in any case, so that naming one shows no need for a file that adds to it. */
const BUILT_IN =
  /^(Window|Document|Element|Event|Navigator|HTML\w+|JSX|NodeJS|(Readonly)?(Array|Map|Set)|Promise|Object|Function|String|Number|Date|RegExp|Error|Symbol)$/;

/** Some of the text of a file: one ambient statement, or all that is not ambient. */
export interface Piece {
  file: Declaration;
  holds(span: Span): boolean;
}

/** What a piece imports: the sources of other declarations, and the specifiers of packages. */
export function importsIn(graph: Graph, { file, holds }: Piece): { sources: string[]; packages: string[] } {
  const [sources, packages]: [string[], string[]] = [[], []];
  for (const reference of file.references.filter(holds)) {
    const link = graph.link(file, reference);
    if (link && 'source' in link) sources.push(link.source);
    else if (link && reference.kind !== 'module') packages.push(link.specifier);
  }
  return { sources, packages };
}

/** The ambient statements without which a piece would not compile, or would mean something else. */
export function ambientNeededBy(graph: Graph, piece: Piece, ambient: readonly Ambient[]): Ambient[] {
  const { file, holds } = piece;
  const { packages } = importsIn(graph, piece);
  let words: Set<string> | undefined;
  let locals: Set<string> | undefined;
  // Most files name nothing ambient, which their text shows without a closer look.
  const isMentioned = (name: string): boolean =>
    file.text.includes(name) && (words ??= mentions(file.tokens.filter(holds))).has(name);
  const isLocal = (name: string): boolean => file.isModule && (locals ??= localNames(file.statements)).has(name);

  return ambient.filter(({ file: owner, statement, block, isPublic, isBuildOnly }) => {
    const { keyword, names, body = [] } = statement;
    if (keyword !== 'module') {
      const addsToBuiltIn = (name: string): boolean =>
        block !== undefined && (isPublic || isBuildOnly) && BUILT_IN.test(name);
      return names.some((name) => isMentioned(name) && !isLocal(name) && !addsToBuiltIn(name));
    }
    const [specifier = ''] = names;
    // Outside a module, `declare module` gives a package all its types.
    if (!owner.isModule) return packages.some((one) => fitOf(specifier, one) >= 0);
    if (!isBuildOnly) return false;
    // Inside one it adds to a file of ours, which then needs it, or to some names of a package.
    const { target, other } = targetOf(graph, owner, specifier);
    if (other) return target === file.source;
    return packages.includes(target) && body.some((added) => added.names.some(isMentioned));
  });
}
