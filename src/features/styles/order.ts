import type { PluginContext } from 'rollup';
import { behindStandIn } from '../../base/stand-ins';
import type { Job } from '../../stages/plan/types';

/**
 * For each entry's source, the `sheets` that it leads to, in the order in which they would run: static imports first,
 * then what `import()` adds. It reads the module graph, which tree-shaking leaves whole.
 */
export function importOrder(rollup: PluginContext, job: Job, sheets: ReadonlySet<string>): Map<string, string[]> {
  const from = (entry: string): string[] => {
    const seen = new Set<string>();
    const found: string[] = [];
    const later = [entry];
    for (const start of later) {
      // A stack of our own, as a chain of imports may be deeper than Node's.
      const stack = [{ id: start, isDone: false }];
      for (let step = stack.pop(); step; step = stack.pop()) {
        const { id, isDone } = step;
        if (isDone && sheets.has(id)) found.push(id);
        if (seen.has(id)) continue;
        seen.add(id);
        const { importedIds = [], dynamicallyImportedIds = [] } = rollup.getModuleInfo(id) ?? {};
        later.push(...dynamicallyImportedIds);
        const imports = importedIds.map(behindStandIn).reverse();
        stack.push({ id, isDone: true }, ...imports.map((next) => ({ id: next, isDone: false })));
      }
    }
    return found;
  };
  const actual = [...rollup.getModuleIds()].filter((id) => rollup.getModuleInfo(id)?.isEntry).sort();
  // A hook may have added entries to the planned ones.
  const entries = new Set([...job.entries.map(({ source }) => source), ...actual]);
  return new Map([...entries].map((entry) => [entry, from(entry)]));
}
