import type { Plugin } from 'rollup';
import { edit } from '../../../base/ast';
import { groupBy } from '../../../base/group-by';
import { spellName } from '../../../base/module-links';
import type { JobContext } from '../job/context';
import { runOrder } from '../order/graph';
import { exportsAsWritten, mentionedBy, ownSources } from '../sources/own';
import { starredNames, type Origin } from '../sources/reader';

/**
 * In a cycle of `export *`, Rollup lists one module's names before it knows all of the next one's. So each module in
 * such a cycle gets its names spelt out, beside its stars. check-star-cycles.ts warns where some cannot be known.
 */
export function nameCycleStars(context: JobContext): Plugin | undefined {
  if (!exportsAsWritten(context)) return undefined;
  const starsOf = (id: string): string[] => mentionedBy(context, id, 'stars');
  return {
    name: 'name-cycle-stars',
    transform: {
      filter: { code: /\*\s*from\b/ },
      async handler(code, id) {
        if (!runOrder(starsOf(id), starsOf).includes(id)) return null;
        const reader = ownSources(this, context);
        const reached = await reader.reachedFrom(id, 'stars');
        const own = reached.get(id);
        if (!own) return null;
        let isWhole = ![...reached.values()].includes(undefined);
        const found: [name: string, origin: Origin][] = [];
        for (const name of starredNames(reached.values()).filter((one) => !own.exports.has(one))) {
          const origins = await reader.originsOf(id, name);
          // A package behind a star is asked for every name, but has the last word on none.
          const [origin, rival] = origins.filter((one) => one.source || !reached.has(one.id));
          if (origin && !rival) found.push([name, origin]);
          else isWhole = false;
        }
        const edited = edit(code, (text) => {
          for (const [specifier, list] of groupBy(found, ([, { through = '' }]) => through))
            text.append(
              `\nexport { ${list.map(([name]) => spellName(name)).join(', ')} } from ${JSON.stringify(specifier)};`,
            );
        });
        return { ...edited, meta: { hasNamedStars: isWhole } };
      },
    },
  };
}
