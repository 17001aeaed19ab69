import type { ExportAllDeclaration, Node } from 'estree';
import type { PluginContext } from 'rollup';
import { runOrder } from './graph';

interface Load {
  statement: Node;
  target: string;
}

function isStar(node: Node): node is ExportAllDeclaration {
  return node.type === 'ExportAllDeclaration' && !node.exported;
}

async function loadsOf(rollup: PluginContext, id: string): Promise<Load[]> {
  const loads: Load[] = [];
  for (const statement of rollup.getModuleInfo(id)?.ast?.body ?? []) {
    const specifier = 'source' in statement ? statement.source?.value : undefined;
    if (typeof specifier === 'string')
      loads.push({ statement, target: (await rollup.resolve(specifier, id))?.id ?? specifier });
  }
  return loads;
}

/**
 * In CommonJS, `export *` copies the names that a module has so far. This finds each one, among the modules that `fits`,
 * whose target is still loading, and has an `export *` of its own yet to run.
 */
export async function unfinishedStars(
  rollup: PluginContext,
  fits: (id: string) => boolean,
): Promise<(Load & { id: string })[]> {
  const importsOf = (id: string): readonly string[] => rollup.getModuleInfo(id)?.importedIds ?? [];
  const all = [...rollup.getModuleIds()];
  const starring = new Set(all.filter((id) => fits(id) && rollup.getModuleInfo(id)?.exports?.includes('*')));
  const suspects = [...starring].filter((id) => importsOf(id).some((one) => starring.has(one)));
  if (suspects.length === 0) return [];

  const isStart = (id: string): boolean => {
    const info = rollup.getModuleInfo(id);
    return Boolean(info && (info.isEntry || info.dynamicImporters.length > 0));
  };
  const found = new Map<Node, Load & { id: string }>();
  for (const start of all.filter(isStart)) {
    const places = new Map(runOrder([start], importsOf).map((id, at) => [id, at]));
    const endOf = (id: string): number => places.get(id) ?? -1;
    for (const id of suspects.filter((one) => places.has(one))) {
      const isLoading = (one: string): boolean => starring.has(one) && endOf(one) > endOf(id);
      if (!importsOf(id).some(isLoading)) continue;
      for (const { statement, target } of await loadsOf(rollup, id)) {
        if (!isStar(statement) || !isLoading(target)) continue;
        const loads = await loadsOf(rollup, target);
        const running = loads.findIndex((one) => endOf(one.target) >= endOf(id) && endOf(one.target) < endOf(target));
        if (loads.slice(running).some((one) => isStar(one.statement) && one.target !== id))
          found.set(statement, { id, statement, target });
      }
    }
  }
  return [...found.values()];
}
