import type { Plugin, PluginContext } from 'rollup';
import { spanOf } from '../../../base/ast';
import { isOwnCode } from '../../../base/file-kinds';
import { askSeparation } from '../job/ask-separation';
import type { JobContext } from '../job/context';
import { latePlaces } from '../job/late-places';
import { compilesToCommonJs } from '../job/module-kind';
import { runOrder } from '../order/graph';
import { unfinishedStars } from '../order/unfinished-stars';

interface Star {
  specifier: string;
  target: string;
}

/** The `export *` statements of each module that could be in a cycle of them: it has one, as has a module that it imports. */
async function starsByModule(rollup: PluginContext): Promise<Map<string, Star[]>> {
  const hasStar = (id: string): boolean => rollup.getModuleInfo(id)?.exports?.includes('*') ?? false;
  const found = new Map<string, Star[]>();
  for (const id of [...rollup.getModuleIds()].filter(hasStar)) {
    const { importedIds = [], importers = [], exportedBindings } = rollup.getModuleInfo(id) ?? {};
    if (!importedIds.some(hasStar) || !importers.some(hasStar)) continue;
    const specifiers = Object.entries(exportedBindings ?? {}).flatMap(([from, names]) =>
      names.includes('*') ? from : [],
    );
    const resolve = async (specifier: string): Promise<Star> => ({
      specifier,
      target: (await rollup.resolve(specifier, id))?.id ?? specifier,
    });
    found.set(id, await Promise.all(specifiers.map(resolve)));
  }
  return found;
}

/**
 * Keeps the modules separate in a cycle of `export *` whose names name-cycle-stars.ts could not spell out, or warns. It
 * also warns where it is the output of `tsc` that would lose names.
 */
export function checkStarCycles(context: JobContext): Plugin {
  const { transform, placeOf, nameOf } = latePlaces(context);
  const isCopying = (id: string): boolean =>
    isOwnCode(context.project.root, id) && compilesToCommonJs(context.project, id);
  return {
    name: 'check-star-cycles',
    transform,
    async buildEnd(error) {
      if (error) return;
      for (const { id, statement, target } of await unfinishedStars(this, isCopying)) {
        context.warn({
          where: placeOf(id, spanOf(statement).start),
          problem: `in the CommonJS of tsc, this export * misses names of ${nameOf(target)}, which is still loading. A bundle has them all.`,
          remedy: 'Break the cycle of imports, or list the names.',
        });
      }
      const stars = await starsByModule(this);
      const targetsOf = (id: string): string[] => (stars.get(id) ?? []).map(({ target }) => target);
      for (const [id, ofModule] of stars) {
        if (this.getModuleInfo(id)?.meta.hasNamedStars) continue;
        for (const { specifier, target } of ofModule) {
          const reached = runOrder([target], targetsOf);
          // Two modules that pass on nothing but each other's names come out whole.
          if (!reached.includes(id) || reached.length <= 2) continue;
          const cycle = reached.filter((one) => runOrder([one], targetsOf).includes(id));
          if (askSeparation(this, context, cycle)) continue;
          const statement = this.getModuleInfo(id)?.ast?.body.find(
            (node) => node.type === 'ExportAllDeclaration' && !node.exported && node.source.value === specifier,
          );
          context.warn({
            where: placeOf(id, statement && spanOf(statement).start),
            problem: `this export * leads back here through ${nameOf(target)}, and a bundle may lose names in such a cycle.`,
            remedy: 'Break the cycle, or list the names.',
          });
        }
      }
    },
  };
}
