import type { OutputBundle } from 'rolldown';
import type { RenderedChunk as RollupChunk } from 'rollup';
import { Declined } from '../job/declined';
import type { Scan } from '../scan';
import { ownId, withOwnIds } from './ids';
import type { ImportMetas } from './import-metas';

type Fields = Pick<RollupChunk, 'importedBindings' | 'referencedFiles' | 'isImplicitEntry' | 'implicitlyLoadedBefore'>;

interface Chunk {
  fileName: string;
  preliminaryFileName?: string;
  moduleIds: string[];
  imports: string[];
}

/** Gives what Rollup tells of a chunk, and Rolldown does not. `all` holds the output's chunks, by their file names. */
export type ChunkFields = (chunk: Chunk, all: Record<string, object | undefined>) => Fields;

export function chunkFields(scan: Scan, metas: ImportMetas): ChunkFields {
  return ({ fileName, preliminaryFileName = fileName, moduleIds, imports }, all) => {
    const requests = (imports.length > 0 ? moduleIds : []).flatMap((id) => [
      ...(scan.modules.get(ownId(id))?.targets ?? []),
    ]);
    const asked = (from: string): string[] =>
      requests.flatMap(([{ kind, names }, { id }]) =>
        id !== from || kind === 'lazy' ? [] : kind === 'star' ? '*' : names,
      );
    // Rolldown does not say which names tree-shaking has left, so these are all that the chunk may take.
    const namesFrom = (from: string): string[] =>
      (all[from] as RollupChunk | undefined)?.exports ?? [...new Set(asked(from))];
    return {
      importedBindings: Object.fromEntries(imports.map((from) => [from, namesFrom(from)])),
      referencedFiles: metas.referencedBy(preliminaryFileName),
      isImplicitEntry: false,
      implicitlyLoadedBefore: [],
    };
  };
}

/** One of Rolldown's bundles, as plugins know Rollup's. */
export function forPlugins(bundle: OutputBundle, fieldsOf: ChunkFields): OutputBundle {
  const shown = new WeakMap<object, object>();
  return new Proxy(bundle, {
    get(_, key) {
      const item = bundle[key as string];
      if (item?.type !== 'chunk') return item;
      if (!shown.has(item)) shown.set(item, withOwnIds(item, fieldsOf(item, bundle)));
      return shown.get(item);
    },
    set() {
      throw new Declined('a plugin adds a file without emitFile');
    },
  });
}
