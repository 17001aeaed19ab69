import type { OutputOptions } from 'rollup';
import { runOrder } from '../order/graph';
import type { Scan } from '../scan';
import type { ScannedModule } from '../scan/module';

// What Rolldown gets wrong where a module passes on the exports of a package that stays outside.

/** A module, and all that it reaches by `export *`. */
function starredBy(module: ScannedModule): ScannedModule[] {
  return runOrder([module], ({ targets }) =>
    [...targets].flatMap(([{ kind }, target]) => (kind === 'star' ? target : [])),
  );
}

/** The packages that a module passes on with `export *`, itself or through others. */
export function starsOf(module: ScannedModule | undefined): string[] {
  return (module ? starredBy(module) : []).flatMap(({ id, isExternal }) => (isExternal ? id : []));
}

/** The names that a module and those behind its `export *` spell out. */
export function namesOf(module: ScannedModule): Set<string> {
  return new Set(starredBy(module).flatMap(({ exports }) => exports ?? []));
}

/**
 * A package from which one module takes a name, or all of them, by way of another's `export *`. Rolldown looks those up
 * in an object of its own making, which may be empty, or turn up among the exports.
 */
export function takenThroughStar({ modules }: Scan): string | undefined {
  const requests = [...modules.values()].flatMap(({ targets }) => [...targets]);
  if (!requests.some(([{ kind }, { isExternal }]) => kind === 'star' && isExternal)) return undefined;
  const known = new Map<ScannedModule, { star?: string; names: Set<string> }>();
  for (const [{ names }, target] of requests) {
    if (target.isExternal || !target.exports?.includes('*')) continue;
    const behind = known.get(target) ?? { star: starsOf(target)[0], names: namesOf(target) };
    known.set(target, behind);
    if (behind.star && names.some((name) => name === '*' || !behind.names.has(name))) return behind.star;
  }
  return undefined;
}

/**
 * A package whose namespace or default export may be passed on from one chunk to another. In the second chunk, Rolldown
 * forgets to convert what `require` gave.
 */
export function passedBetweenChunks({ modules, entries }: Scan, output: OutputOptions): string | undefined {
  if (output.format === 'esm') return undefined;
  const bundled = [...modules.values()].filter(({ isExternal }) => !isExternal);
  const isLazy = ({ dynamicImporters }: ScannedModule): boolean => dynamicImporters.length > 0;
  if (!output.preserveModules && !output.manualChunks && entries.size === 1 && !bundled.some(isLazy)) return undefined;
  const isConverted = (name: string): boolean => name === '*' || name === 'default';
  return bundled
    .flatMap(({ importers, targets }) => (importers.length > 0 ? [...targets] : []))
    .find(([{ passedOn }, { isExternal }]) => isExternal && passedOn.some(isConverted))?.[1].id;
}
