import type { Chunk, Loaded, Loading } from './loading';

interface Gathering {
  chunks: Map<string, Chunk>;
  complete(): void;
  completed: Promise<void>;
  loading?: Promise<Loading>;
}

/**
 * Lets a `renderChunk` hook see across chunks. Rollup renders all chunks of an output at once, so each call hands in its
 * own chunk, with the list of all that Rollup gave it. What it gets back waits for the others, and follows their loading.
 */
export function gatherChunks(): (chunk: Chunk, all: object) => () => Promise<Loaded> {
  const outputs = new WeakMap<object, Gathering>();
  const begin = (): Gathering => {
    let complete = (): void => {};
    const completed = new Promise<void>((resolve) => (complete = resolve));
    return { chunks: new Map(), complete, completed };
  };
  return (chunk, all) => {
    const output = outputs.get(all) ?? begin();
    outputs.set(all, output);
    if (output.chunks.set(chunk.fileName, chunk).size === Object.keys(all).length) output.complete();
    return async () => {
      output.loading ??= output.completed.then(async () => {
        const loading = new (await import('./loading')).Loading(output.chunks);
        // In a fixed order, so that the marks do not depend on which chunk was ready first.
        for (const [, one] of [...output.chunks].sort(([a], [b]) => (a < b ? -1 : 1))) loading.load(one);
        return loading;
      });
      return (await output.loading).load(chunk);
    };
  };
}
