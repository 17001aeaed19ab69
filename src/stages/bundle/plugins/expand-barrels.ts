import type { Node, Program } from 'estree';
import type { Plugin } from 'rollup';
import { isTypeScript } from '../../../base/file-kinds';
import { edit, spanOf } from '../../../base/ast';
import { hasUserPlugins } from '../../project/options/specs/plugins';
import type { JobContext } from '../job/context';
import { aliasFor, resolveOwn } from '../job/externals';

const FEWEST_STARS = 40;

/** The names that a module exports, but for `default`. Undefined unless they are plain to see. */
function exportedNames({ body }: Program): string[] | undefined {
  const names: (Node | null)[] = body.flatMap((node): (Node | null)[] => {
    if (node.type === 'ExportAllDeclaration') return [node.exported];
    if (node.type !== 'ExportNamedDeclaration') return [];
    const { declaration, specifiers } = node;
    if (!declaration) return specifiers.map(({ exported }) => exported);
    return declaration.type === 'VariableDeclaration' ? declaration.declarations.map(({ id }) => id) : [declaration.id];
  });
  if (!names.every((name) => name?.type === 'Identifier')) return undefined;
  return names.map(({ name }) => name).filter((name) => name !== 'default');
}

/** Rollup looks for each name behind every `export *` of a module, so a long barrel takes quadratic time. This names them. */
export function expandBarrels(context: JobContext): Plugin | undefined {
  const { project, compilation, memo } = context;
  if (context.linker !== 'rollup') return undefined;
  // A user's plugin could change what a module exports.
  if (hasUserPlugins(project.options) || project.hasBabelConfig) return undefined;
  return {
    name: 'expand-barrels',
    async transform(code, id) {
      if (!isTypeScript(id) || code.split('export * from').length <= FEWEST_STARS) return null;
      const { body, ...program } = this.parse(code);
      const stars = body.flatMap((node) => (node.type === 'ExportAllDeclaration' && !node.exported ? node : []));
      const own = exportedNames({
        ...program,
        body: body.filter((node) => node.type !== 'ExportAllDeclaration' || node.exported),
      });
      if (!own) return null;
      const behind = await Promise.all(
        stars.map(async ({ source: { value } }) => {
          const file = aliasFor(context, String(value)) ? undefined : resolveOwn(context, String(value), id);
          const text =
            file && /\.m?tsx?$/.test(file) && isTypeScript(file) ? (await compilation.module(file))?.text : undefined;
          return text === undefined
            ? undefined
            : memo(`exports:${file}`, text, () => exportedNames(this.parse(text, { jsx: true })));
        }),
      );
      const counts = new Map<string, number>();
      for (const name of [own, ...behind].flatMap((names) => names ?? []))
        counts.set(name, (counts.get(name) ?? 0) + 1);
      return edit(code, (text) => {
        for (const [at, star] of stars.entries()) {
          const names = behind[at];
          // What a name means that two modules export is left to Rollup.
          if (!names?.length || names.some((name) => counts.get(name) !== 1)) continue;
          text.update(spanOf(star).start, spanOf(star.source).start, `export { ${names.join(', ')} } from `);
        }
      });
    },
  };
}
