import type { ExistingRawSourceMap, SourceMapInput } from 'rollup';

/* eslint-disable @typescript-eslint/no-require-imports -- most modules have only the compiler's map */

/** The package's own declaration for CommonJS does not parse. */
type Remap = (lastFirst: object[], load: () => null) => SourceMapInput;

/** A map whose mappings are text, as Rolldown takes it. Rollup also takes them decoded. */
export function encodedMap(given: SourceMapInput): ExistingRawSourceMap {
  const map = (typeof given === 'string' ? JSON.parse(given) : given) as ExistingRawSourceMap;
  const { sources = [], sourcesContent, names = [], mappings } = map;
  const encode = (): string =>
    (require('@jridgewell/sourcemap-codec') as typeof import('@jridgewell/sourcemap-codec')).encode(mappings as never);
  return { version: 3, sources, sourcesContent, names, mappings: typeof mappings === 'string' ? mappings : encode() };
}

/** The maps that lead from a module's code back to its source. */
export class MapChain {
  readonly #steps: SourceMapInput[] = [];

  constructor(
    private readonly id: string,
    private readonly loaded: string,
    private readonly loadedMap: SourceMapInput | undefined,
  ) {}

  /** `null` says that no code has moved, and no map at all that nothing is known. */
  add(map: SourceMapInput | undefined): void {
    if (map !== null) this.#steps.push(map ?? { mappings: '' });
  }

  /** The chain as one map. Undefined if the code stands where it does in the source. */
  joined(last?: SourceMapInput): ExistingRawSourceMap | undefined {
    const steps = last ? [...this.#steps, last] : this.#steps;
    if (steps.length === 0) return this.loadedMap ? encodedMap(this.loadedMap) : undefined;
    const own = { sources: [this.id], sourcesContent: [this.loaded] };
    const later = steps.map((step) => {
      const { names = [], mappings } = (typeof step === 'string' ? JSON.parse(step) : step) as ExistingRawSourceMap;
      return { version: 3, ...own, names, mappings };
    });
    const first = this.loadedMap ? [encodedMap(this.loadedMap)] : [];
    const remap = require('@jridgewell/remapping') as Remap;
    return encodedMap(remap([...first, ...later].reverse(), () => null));
  }
}
