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

/** One of Rolldown's chunks, with the ids that plugins know, and `more` fields. What they set on it still reaches Rolldown. */
export function withOwnIds<Chunk extends object>(chunk: Chunk, more: object = {}): Chunk {
  const given = chunk as WithIds;
  const changed: Record<string | symbol, () => unknown> = {
    facadeModuleId: () => given.facadeModuleId && ownId(given.facadeModuleId),
    moduleIds: () => given.moduleIds?.map(ownId),
    modules: () => Object.fromEntries(Object.entries(given.modules ?? {}).map(([id, one]) => [ownId(id), one])),
  };
  const hasOtherIds = [given.facadeModuleId ?? '', ...(given.moduleIds ?? [])].some((id) => id !== ownId(id));
  if (!hasOtherIds && Object.keys(more).length === 0) return chunk;
  return new Proxy(chunk, {
    get: (_, key) =>
      hasOtherIds && Object.hasOwn(changed, key)
        ? changed[key]?.()
        : Reflect.get(Object.hasOwn(more, key) ? more : chunk, key),
    set: (_, key, value) => Reflect.set(chunk, key, value),
  });
}
