import { isBuiltin } from 'node:module';
import type { OutputOptions } from 'rollup';
import type { JobContext } from '../job/context';
import { Declined } from '../job/declined';
import { hasGlobals } from '../job/externals';
import { runOrder } from '../order/graph';
import type { Scan } from '../scan';
import { hooksNamed } from '../scan/hooks';
import type { ScannedModule } from '../scan/module';
import { passedBetweenChunks, starsOf, takenThroughStar } from './packages';

/** Rolldown makes a module's namespace where the module stands, so in a cycle it may not be there yet. */
function takesNamespaceEarly({ entries }: Scan): boolean {
  const eager = ({ targets }: ScannedModule): ScannedModule[] =>
    [...targets].flatMap(([{ kind }, target]) => (kind === 'lazy' ? [] : target));
  const order = runOrder([...entries.values()], eager);
  const places = new Map(order.map((module, at) => [module, at]));
  return order.some(({ targets }, at) =>
    [...targets].some(
      ([{ kind, names }, target]) => kind !== 'lazy' && names.includes('*') && (places.get(target) ?? 0) > at,
    ),
  );
}

/** Declines a graph that Rolldown would not link as Rollup does. */
export function checkFit(scan: Scan, { job }: JobContext, output: OutputOptions): void {
  for (const name of ['resolveDynamicImport', 'renderDynamicImport'] as const) {
    const [hook] = hooksNamed(scan.plugins, name);
    if (hook) throw new Declined(`the plugin ${hook.plugin.name} has a ${name} hook`);
  }
  if (takesNamespaceEarly(scan)) throw new Declined('it has import * in a cycle of imports');
  const starred = takenThroughStar(scan);
  if (starred) throw new Declined(`it imports from ${starred} by way of an export *`);
  const passed = passedBetweenChunks(scan, output);
  if (passed) throw new Declined(`its chunks pass on the default export or the namespace of ${passed}`);
  if (!hasGlobals(job)) return;
  const [star] = [...scan.entries.values()].flatMap(starsOf);
  if (star) throw new Declined(`it has export * from ${star}`);
  // Rolldown wraps such a module in a function, and so may run it late where it is also imported at once.
  const isLazy = ({ isExternal, dynamicImporters }: ScannedModule): boolean =>
    !isExternal && dynamicImporters.length > 0;
  if ([...scan.modules.values()].some(isLazy))
    throw new Declined('it is one file, with an import() of a bundled module');
  // Rollup warns of those that tree-shaking leaves.
  const builtIn = [...scan.modules.keys()].find(isBuiltin);
  if (builtIn) throw new Declined(`it imports ${builtIn}`);
}
