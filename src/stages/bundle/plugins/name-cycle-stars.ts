import type { Plugin } from 'rollup';
import { edit } from '../../../base/ast';
import { spellName } from '../../../base/module-links';
import type { JobContext } from '../job/context';
import { runOrder } from '../order/graph';
import { exportsAsWritten, mentionedBy, ownSources } from '../sources/own';

/**
 * In a cycle of `export *`, Rollup lists one module's names before it knows all of the next one's. So each module in
 * such a cycle gets its names spelt out, beside its stars. check-star-cycles.ts steps in where some cannot be known.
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
        if (!(await reader.reachedFrom(id, 'stars')).get(id)) return null;
        const { names, isWhole } = await reader.starredBy(id);
        const edited = edit(code, (text) => {
          for (const [specifier, list] of names)
            text.append(`\nexport { ${list.map(spellName).join(', ')} } from ${JSON.stringify(specifier)};`);
        });
        return { ...edited, meta: { hasNamedStars: isWhole } };
      },
    },
  };
}
