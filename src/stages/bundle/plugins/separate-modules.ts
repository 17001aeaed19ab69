import path from 'node:path';
import type { Program } from 'estree';
import type { Plugin } from 'rollup';
import { edit, spanOf, type Edited } from '../../../base/ast';
import { linksOf, spellName } from '../../../base/module-links';
import { relativeTo } from '../../../base/paths';
import { behindStandIn, isStandIn, standInFor } from '../../../base/stand-ins';
import { nameOf } from '../../../base/walk';
import { isRelative } from '../../project/resolve';
import type { JobContext } from '../job/context';
import { starredPackages } from '../order/entangled';
import type { Graph } from '../order/graph';
import { SourceReader } from '../sources/reader';

/** The module that each specifier in one leads to. */
function targetsIn(graph: Graph, id: string): Map<string, string> {
  const { code = '', imports = [] } = graph.modules.get(id) ?? {};
  return new Map(linksOf(graph.parse(code)).loads.map((specifier, at) => [specifier, imports[at] ?? '']));
}

/**
 * Makes each separate module an entry, and every import of it an import of an external module, whose path is that
 * entry's file. job/separation.ts tells why. An `import()` of it needs no change.
 */
export function separateModules({ project, separation }: JobContext): Plugin | undefined {
  const { modules, original } = separation;
  if (modules.size === 0 || !original) return undefined;
  const graph = original;
  const references = new Map<string, string>();
  const targets = new Map<string, Map<string, string>>();
  const targetOf = (specifier: string, importer: string): string | undefined =>
    (targets.get(importer) ?? targets.set(importer, targetsIn(graph, importer)).get(importer))?.get(specifier);
  const reader = new SourceReader({
    textOf: (id) => graph.modules.get(id)?.code,
    resolve: targetOf,
    parse: graph.parse,
  });

  async function importStandIns(code: string, { body }: Program, id: string): Promise<Edited> {
    const { names } = await reader.starredBy(id);
    return edit(code, (text) => {
      for (const node of body) {
        if (!('source' in node) || !node.source) continue;
        const specifier = nameOf(node.source);
        const target = targetOf(specifier, id) ?? '';
        if (!modules.has(target)) continue;
        // A relative one, as an `external` option may take all others for packages.
        const standIn = JSON.stringify(standInFor(`./${relativeTo(project.root, target)}`));
        if (node.type !== 'ExportAllDeclaration' || node.exported) {
          text.update(spanOf(node.source).start, spanOf(node.source).end, standIn);
          continue;
        }
        // Rollup does not know the names of an external module. Only those of a package are left to the star.
        const listed = (names.get(specifier) ?? []).filter((name) => name !== '__moduleExports').map(spellName);
        const star = starredPackages(graph, target).length > 0 ? ` export * from ${standIn};` : '';
        text.update(spanOf(node).start, spanOf(node).end, `export { ${listed.join(', ')} } from ${standIn};${star}`);
        names.delete(specifier);
      }
    });
  }

  const standIns: Plugin = {
    name: 'stand-ins',
    resolveId: {
      order: 'pre',
      handler: (specifier) =>
        isStandIn(specifier)
          ? { id: path.resolve(project.root, specifier), external: 'relative', moduleSideEffects: true }
          : null,
    },
  };

  return {
    name: 'separate-modules',
    // Before any other resolver: one that only hands the answer on loses the `relative`.
    options: (input) => ({ ...input, plugins: [standIns, input.plugins] }),
    buildStart() {
      for (const id of modules) references.set(id, this.emitFile({ type: 'chunk', id, preserveSignature: 'strict' }));
    },
    transform: {
      order: 'post',
      handler(code, id) {
        if (!graph.modules.get(id)?.imports.some((one) => modules.has(one))) return null;
        return importStandIns(code, this.parse(code, { jsx: true }), id);
      },
    },
    outputOptions(output) {
      const { paths = {}, interop = 'default' } = output;
      const pathOf = typeof paths === 'function' ? paths : (id: string): string => paths[id] ?? '';
      const interopOf = typeof interop === 'function' ? interop : () => interop;
      const fileOf = (id: string): string => this.getFileName(references.get(id) ?? '');
      // Rollup asks for the interop by the id in some places, and by the path that it writes in others.
      let fileNames: Set<string> | undefined;
      const isOurs = (id: string): boolean =>
        isStandIn(id) ||
        (isRelative(id) &&
          (fileNames ??= new Set([...modules].map((one) => path.basename(fileOf(one))))).has(path.basename(id)));
      return {
        ...output,
        paths: (id) => (isStandIn(id) ? fileOf(behindStandIn(id)) : pathOf(id)),
        interop: (id) => (id && isOurs(id) ? 'esModule' : interopOf(id)),
      };
    },
  };
}
