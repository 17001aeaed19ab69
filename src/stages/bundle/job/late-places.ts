import path from 'node:path';
import type { Plugin, SourceMap } from 'rollup';
import { relativeTo } from '../../../base/paths';
import type { JobContext } from './context';
import { placeThrough } from './source-place';

export interface LatePlaces {
  /** The step's `transform` hook. No later step may change a module. */
  transform: Plugin['transform'];
  /** The source place of an offset in the linked code of a module. */
  placeOf(id: string, offset: number | undefined): string;
  /** A module or package, as a message names it. */
  nameOf(id: string): string;
}

/** As `sourcePlace`, for a step that knows what to warn of only when everything is linked. */
export function latePlaces({ project: { root } }: JobContext): LatePlaces {
  const modules = new Map<string, { code: string; map(): SourceMap }>();
  const nameOf = (id: string): string => {
    const file = id.replace(/^\0|\?commonjs-.*$/g, '');
    return path.isAbsolute(file) ? relativeTo(root, file) : file;
  };
  return {
    transform: {
      order: 'post',
      handler(code, id) {
        // Joining a module's maps is slow, so it waits until a warning needs it.
        modules.set(id, { code, map: () => this.getCombinedSourcemap() });
        return null;
      },
    },
    placeOf(id, offset) {
      const module = modules.get(id);
      if (!module || offset === undefined || id.startsWith('\0')) return nameOf(id);
      return placeThrough(root, id, module.code, module.map(), offset);
    },
    nameOf,
  };
}
