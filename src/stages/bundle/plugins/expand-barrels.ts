import type { Program } from 'estree';
import type { Plugin } from 'rollup';
import { isTypeScript } from '../../../base/file-kinds';
import { edit, spanOf } from '../../../base/ast';
import { linksOf, spellName } from '../../../base/module-links';
import { hasUserPlugins } from '../../project/options/specs/plugins';
import type { JobContext } from '../job/context';
import { aliasFor, resolveOwn } from '../job/externals';

const FEWEST_STARS = 40;

/** The names that a module's own statements export, but for `default`, and whether an `export *` adds more. */
function exportsOf(ast: Program): { names: string[]; hasStars: boolean } {
  const { exports, stars } = linksOf(ast);
  return { names: [...exports.keys()].filter((name) => name !== 'default'), hasStars: stars.length > 0 };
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
      const ast = this.parse(code);
      const stars = ast.body.flatMap((node) => (node.type === 'ExportAllDeclaration' && !node.exported ? node : []));
      const own = exportsOf(ast).names;
      const behind = await Promise.all(
        stars.map(async ({ source: { value } }) => {
          const file = aliasFor(context, String(value)) ? undefined : resolveOwn(context, String(value), id);
          const text =
            file && /\.m?tsx?$/.test(file) && isTypeScript(file) ? (await compilation.module(file))?.text : undefined;
          if (text === undefined) return undefined;
          const { names, hasStars } = memo(`exports:${file}`, text, () => exportsOf(this.parse(text, { jsx: true })));
          return hasStars ? undefined : names;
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
          text.update(
            spanOf(star).start,
            spanOf(star.source).start,
            `export { ${names.map(spellName).join(', ')} } from `,
          );
        }
      });
    },
  };
}
