import { spanOf } from '../../../base/ast';
import { isImportedFile } from '../../../base/imported-files';
import { earlyReads, type EarlyRead } from './early-reads';
import type { Graph } from './graph';
import { STATELESS_PACKAGE } from './known-calls';
import { loadEffects, type Effects } from './load-effects';
import { Names, topLevelAwaitIn } from './scopes';
import { Values, WORLD } from './values';

/** State that stands for an order to keep: of packages among themselves, and of stylesheets that a page is given. */
const PACKAGES = '\0packages';
const STYLES = '\0styles';

/** What is known of a package without its code. `quiet` ones say `sideEffects: false`. */
export type PackageKind = 'builtin' | 'quiet' | 'unknown';

/** Two things that run in the wrong order: `early` has to come before `late`, as both use `state`. */
export interface Swap {
  early: string;
  late: string;
  state: string;
}

const effects = (reads: string[], writes: string[]): Effects => ({
  reads: new Set(reads),
  writes: new Map(writes.map((state) => [state, 0])),
});

/** Code without this imports a name in each of its imports. */
const MAY_BE_BARE = /\b(import\s*['"/]|(import|export)\s*\{\s*\}\s*from\b)/;

/** Says which modules have to keep their order. Two may swap unless one writes state that the other uses. */
export class Conflicts {
  readonly #names: Names;
  readonly #values: Values;
  readonly #effects = new Map<string, Effects>();
  readonly #awaits = new Map<string, number | undefined>();
  #earlyReads?: EarlyRead[];

  constructor(
    private readonly graph: Graph,
    private readonly kindOf: (specifier: string) => PackageKind,
  ) {
    this.#names = new Names(graph);
    this.#values = new Values(this.#names);
  }

  effectsOf(id: string): Effects {
    const known = this.#effects.get(id) ?? this.#analyse(id);
    this.#effects.set(id, known);
    return known;
  }

  /** The effects of the statements that stand before an offset in a module. */
  effectsBefore(id: string, offset: number): Effects {
    const module = this.#names.module(id);
    if (!module) return effects([], []);
    const ast = { ...module.ast, body: module.ast.body.filter((node) => spanOf(node).start < offset) };
    const keepsState = (name: string): boolean => this.kindOf(name) === 'unknown' && !STATELESS_PACKAGE.test(name);
    return loadEffects(this.#values, { ...module, ast }, keepsState);
  }

  /** The offset of a module's first top-level `await`. */
  awaitIn(id: string): number | undefined {
    const { code = '', mayAwait = true } = this.graph.modules.get(id) ?? {};
    if (mayAwait && !this.#awaits.has(id) && /\bawait\b/.test(code)) {
      const ast = this.#names.module(id)?.ast;
      const first = ast && topLevelAwaitIn(ast);
      this.#awaits.set(id, first && spanOf(first).start);
    }
    return this.#awaits.get(id);
  }

  earlyReads(): EarlyRead[] {
    return (this.#earlyReads ??= earlyReads(this.graph, this.#names));
  }

  /** The first pair that `built` runs in another order than `source`, where that matters. */
  firstSwap(source: readonly string[], built: readonly string[]): Swap | undefined {
    const positions = new Map(built.map((id, at) => [id, at]));
    const at = (id: string | undefined): number => positions.get(id ?? '') ?? -1;
    // For each state: of those so far that write it, and that use it, the one that the build runs last.
    const [writers, users] = [new Map<string, string>(), new Map<string, string>()];
    for (const late of displaced(source, positions)) {
      const { reads, writes } = this.effectsOf(late);
      // Running a module is what sets its variables.
      const written = [...writes.keys(), ...(this.graph.modules.get(late)?.code === undefined ? [] : [late])];
      for (const [states, earlier] of [
        [written, users],
        [reads, writers],
      ] as const) {
        for (const state of states) {
          const early = earlier.get(state);
          if (early !== undefined && at(early) > at(late)) return { early, late, state };
        }
      }
      for (const state of written) if (at(writers.get(state)) < at(late)) writers.set(state, late);
      for (const state of [...written, ...reads]) if (at(users.get(state)) < at(late)) users.set(state, late);
    }
    return undefined;
  }

  #analyse(id: string): Effects {
    const { code, isKept } = this.graph.modules.get(id) ?? {};
    if (code === undefined) return this.#ofPackage(id);
    if (!isKept || id.endsWith('.json')) return effects([], []);
    const found = this.effectsBefore(id, Infinity);
    return isImportedFile(id) ? effects([], found.writes.size > 0 ? [STYLES] : []) : found;
  }

  /** Any package may look at the world as it loads. One that is imported for no name is there to change it. */
  #ofPackage(id: string): Effects {
    if (isImportedFile(id)) return effects([], [STYLES]);
    const kind = this.kindOf(id);
    if (kind === 'builtin') return effects([], []);
    const isBare = [...this.graph.modules.values()].some(
      ({ id: importer, code = '', imports }) =>
        imports.includes(id) && MAY_BE_BARE.test(code) && this.#names.module(importer)?.bare.includes(id),
    );
    // React's JSX runtime looks at nothing that React itself does not.
    const looks = !(id === 'react/jsx-runtime' && this.graph.modules.has('react'));
    return effects(looks ? [WORLD] : [], [...(isBare ? [WORLD] : []), ...(kind === 'quiet' ? [] : [PACKAGES])]);
  }
}

/** Those of `source` that changed places with any other. Only they need to be analysed. */
function displaced(source: readonly string[], positions: ReadonlyMap<string, number>): string[] {
  const common = source.filter((id) => positions.has(id));
  const places = common.map((id) => positions.get(id) ?? 0);
  const leastFrom = [...places];
  for (let at = places.length - 2; at >= 0; at--) leastFrom[at] = Math.min(places[at] ?? 0, leastFrom[at + 1] ?? 0);
  let greatest = -1;
  return common.filter((_, at) => {
    const place = places[at] ?? 0;
    greatest = Math.max(greatest, place);
    return greatest > place || (leastFrom[at] ?? 0) < place;
  });
}
