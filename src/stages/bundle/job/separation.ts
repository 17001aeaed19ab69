import type { OutputOptions } from 'rollup';
import type { Job } from '../../plan/types';
import type { Graph } from '../order/graph';
import { isStandalone } from './externals';

/**
 * The modules that a job keeps separate.
 *
 * A linker takes each name straight from the module that declares it, past those that only pass it on. In a cycle, that
 * can run a module too soon, or lose names. It can also go past a `'use client'`. The step that finds such a fault asks
 * for the modules concerned, and the job is linked again. Each of them is then a file of its own, which the linker does
 * not look into, so the imports of it stay as they were written.
 */
export class Separation {
  readonly #asked = new Set<string>();
  #original?: Graph;
  #isOffered = false;

  constructor(
    readonly modules: ReadonlySet<string> = new Set(),
    original?: Graph,
  ) {
    this.#original = original;
  }

  /** The graph of the first link. It is there once anything has been asked for. */
  get original(): Graph | undefined {
    return this.#original;
  }

  /** Says that the job can be linked again, if its outputs can take further files. */
  offer(job: Job, outputs: readonly OutputOptions[]): void {
    const takesFiles = ({ format = 'es', file, inlineDynamicImports, manualChunks }: OutputOptions): boolean =>
      ['es', 'esm', 'cjs'].includes(format) && !file && !inlineDynamicImports && !manualChunks;
    this.#isOffered = !isStandalone(job) && outputs.every(takesFiles);
  }

  /** Asks for another link, with these modules of `graph` separate too. False if that cannot be, or would change nothing. */
  ask(ids: readonly string[], graph: Graph): boolean {
    const further = this.#isOffered ? ids.filter((id) => !this.modules.has(id)) : [];
    for (const id of further) this.#asked.add(id);
    if (further.length > 0) this.#original ??= graph;
    return further.length > 0;
  }

  /** What the next link starts from, if one was asked for. */
  next(): Separation | undefined {
    if (this.#asked.size === 0) return undefined;
    return new Separation(new Set([...this.modules, ...this.#asked].sort()), this.#original);
  }
}
