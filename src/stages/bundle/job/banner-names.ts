import type { Node, Program } from 'estree';
import type { PluginContext } from 'rollup';
import { edit, isDeclaredIn, nodesAt, spanOf } from '../../../base/ast';
import { boundBy, hoistedIn } from '../../../base/walk';
import type { JobContext } from './context';

type Parser = Pick<PluginContext, 'parse'>;

/** Undefined for text that is no code by itself, such as a banner that opens what the footer closes. */
function treeOf(rollup: Parser, text: string): Program | undefined {
  try {
    return rollup.parse(text, { allowReturnOutsideFunction: true, jsx: true });
  } catch {
    return undefined;
  }
}

/** The variables that a job's banner declares for each file. */
export function bannerNames(rollup: Parser, { job: { banner }, once }: JobContext): string[] {
  if (!banner) return [];
  return once(`banner-names:${banner}`, () => {
    const ast = treeOf(rollup, banner);
    const declared = (ast?.body ?? []).flatMap((node) =>
      node.type === 'ImportDeclaration' ? node.specifiers.map(({ local }) => local.name) : boundBy(node),
    );
    return ast ? [...new Set([...declared, ...hoistedIn(ast)])] : [];
  });
}

/** What to write for a variable that gets another name. Undefined where the word is no variable. */
function spelling([node, parent, outer]: readonly Node[], name: string, fresh: string): string | undefined {
  if (node?.type !== 'Identifier' || node.name !== name || !parent) return undefined;
  const isAt = (other: Node): boolean => spanOf(other).start === spanOf(node).start;
  if (parent.type === 'ImportSpecifier' && isAt(parent.imported))
    return isAt(parent.local) ? `${name} as ${fresh}` : undefined;
  if (parent.type === 'ExportSpecifier' && isAt(parent.exported))
    return isAt(parent.local) ? `${fresh} as ${name}` : undefined;
  const holder = parent.type === 'AssignmentPattern' ? outer : parent;
  if (holder?.type === 'Property' && holder.shorthand && isAt(holder.key)) return `${name}: ${fresh}`;
  const isKey = 'computed' in parent && !parent.computed && isAt('key' in parent ? parent.key : parent.property);
  return isKey || parent.type === 'MetaProperty' ? undefined : fresh;
}

function renamed(rollup: Parser, code: string | undefined, names: ReadonlyMap<string, string>): string | undefined {
  const ast = code && names.size > 0 ? treeOf(rollup, code) : undefined;
  if (!code || !ast) return code;
  const edited = edit(code, (text) => {
    for (const { 0: word, index } of code.matchAll(/[\p{ID_Continue}$]+/gu)) {
      const fresh = names.get(word);
      const written = fresh && spelling(nodesAt(ast, index), word, fresh);
      if (written) text.update(index, index + word.length, written);
    }
  });
  return edited?.code ?? code;
}

/**
 * The banner and the footer for a finished chunk. Neither the linker nor the minifier has seen them, so a variable of
 * the banner gives way where the chunk declares one of that name.
 */
export function textsAround(rollup: Parser, context: JobContext, chunk: string): { banner?: string; footer?: string } {
  const { banner, footer, format } = context.job;
  // The other formats keep their variables in a function.
  const sharesScope = format === 'esm' || format === 'cjs';
  const suspects = sharesScope ? bannerNames(rollup, context).filter((name) => chunk.includes(name)) : [];
  const ast = suspects.length > 0 ? treeOf(rollup, chunk) : undefined;
  const free = (name: string): string =>
    [chunk, banner, footer].some((text) => text?.includes(name)) ? free(`${name}_`) : name;
  const clashing = suspects.filter((name) => ast && isDeclaredIn([ast], name));
  const names = new Map(clashing.map((name) => [name, free(`${name}$banner`)]));
  return { banner: renamed(rollup, banner, names), footer: renamed(rollup, footer, names) };
}
