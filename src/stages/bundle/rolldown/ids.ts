import { Declined } from '../job/declined';

// Rolldown refuses import and export statements in a `.cjs` or `.cts` file, though by now it is an ES module like any
// other. So it knows such a file with `_` after its name.

export function rolldownId(id: string): string {
  return id.replace(/\.c[jt]s$/, '$&_');
}

export function ownId(id: string): string {
  return id.replace(/(\.c[jt]s)_$/, '$1');
}

interface WithIds {
  facadeModuleId?: string | null;
  moduleIds?: string[];
  modules?: Record<string, unknown>;
}

/** One of Rolldown's chunks, with the ids that plugins know. What they set on it still reaches Rolldown. */
export function withOwnIds<Chunk extends object>(chunk: Chunk): Chunk {
  const given = chunk as WithIds;
  const changed: Record<string | symbol, () => unknown> = {
    facadeModuleId: () => given.facadeModuleId && ownId(given.facadeModuleId),
    moduleIds: () => given.moduleIds?.map(ownId),
    modules: () => Object.fromEntries(Object.entries(given.modules ?? {}).map(([id, one]) => [ownId(id), one])),
  };
  if (![given.facadeModuleId ?? '', ...(given.moduleIds ?? [])].some((id) => id !== ownId(id))) return chunk;
  return new Proxy(chunk, {
    get: (_, key) => (Object.hasOwn(changed, key) ? changed[key]?.() : Reflect.get(chunk, key)),
    set: (_, key, value) => Reflect.set(chunk, key, value),
  });
}

/** The same for all of a bundle. */
export function bundleWithOwnIds<Bundle extends object>(bundle: Bundle): Bundle {
  return new Proxy(bundle, {
    get(_, key) {
      const item: unknown = Reflect.get(bundle, key);
      return typeof item === 'object' && item ? withOwnIds(item) : item;
    },
    set() {
      throw new Declined('a plugin adds a file without emitFile');
    },
  });
}
