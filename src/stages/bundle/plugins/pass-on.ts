import type { Plugin } from 'rollup';
import { edit } from '../../../base/ast';
import { behindStandIn, isStandIn } from '../../../base/stand-ins';
import { isInCycle } from '../interop/cycles';
import { passOnEarly } from '../interop/passed-on';
import type { JobContext } from '../job/context';
import { starredPackages } from '../order/entangled';

/** Finishes the files that pass names on, where some modules are separate. Others then read those names through them. */
export function passOn({ separation: { modules, original: graph } }: JobContext): Plugin | undefined {
  if (modules.size === 0 || !graph) return undefined;
  return {
    name: 'pass-on',
    renderChunk: {
      order: 'pre',
      handler(code, chunk, { format }, { chunks }) {
        // Later steps take `*name` among the exports for `export *` from a package.
        const listed = chunk.exports.flatMap((name) =>
          name[0] === '*' && isStandIn(name)
            ? starredPackages(graph, behindStandIn(name.slice(1))).map((one) => `*${one}`)
            : name,
        );
        chunk.exports.splice(0, Infinity, ...new Set(listed));
        const { facadeModuleId: id, fileName } = chunk;
        if (format !== 'cjs' || id === null) return null;
        // What consumers require stays an ordinary object.
        const isNamespace =
          !graph.entries.includes(id) &&
          Object.values(chunks).some(({ importedBindings }) => importedBindings[fileName]?.includes('*'));
        const isCyclic = isInCycle(chunk, chunks);
        if (!isNamespace && !isCyclic) return null;
        return edit(code, (text) => {
          if (isCyclic) passOnEarly(text, this.parse(code), chunk, chunks);
          if (isNamespace) text.append('\nObject.setPrototypeOf(exports, null);');
        });
      },
    },
  };
}
