import path from 'node:path';
import { isDeclaration } from '../../base/file-kinds';
import { groupBy } from '../../base/group-by';
import type { Entries } from './entries-option';
import { nameOf, type Layout } from './layout';
import { sourceAt } from './source-files';
import { pointsAtSource } from './static-files';
import { entryOf, isMain, variantsOf, type Target } from './targets';

/** The file that declarations stand beside: `a.cjs` for `a.d.cts`. Any other path stays as it is. */
export function codeFile(file: string): string {
  return file.replace(/\.d\.([cm]?)ts$/, '.$1js');
}

/** The sources found so far. Later targets of the same file or entry follow them. */
export class FoundSources {
  readonly #byFile = new Map<string, string>();
  readonly #byEntry = new Map<string, { source: string; variants: number }>();
  readonly #mainFiles = new Set<string>();

  add(target: Target, source: string): void {
    const file = codeFile(target.path);
    if (!this.#byFile.has(file)) this.#byFile.set(file, source);
    if (isMain(target)) this.#mainFiles.add(file);
    // Declarations speak for an entry only when nothing else does.
    const variants = isDeclaration(target.path) ? Infinity : variantsOf(target).length;
    const earlier = this.#byEntry.get(entryOf(target));
    if (!earlier || variants < earlier.variants) this.#byEntry.set(entryOf(target), { source, variants });
  }

  /** The source of the target's very file, or of the code that its declarations stand beside. */
  ofFile(target: Target): string | undefined {
    return this.#byFile.get(codeFile(target.path));
  }

  /** Whether the target's file is one of the main entry's. */
  isMainFile(target: Target): boolean {
    return this.#mainFiles.has(codeFile(target.path));
  }

  /** The source of the entry's form that has the fewest conditions such as `browser`. */
  ofEntry(entry: string): string | undefined {
    return this.#byEntry.get(entry)?.source;
  }

  /** The source of the entry's form that has none. */
  ofPlainForm(entry: string): string | undefined {
    return this.#byEntry.get(entry)?.variants === 0 ? this.ofEntry(entry) : undefined;
  }
}

/** All that tells where a source is. */
export interface Clues {
  layout: Layout;
  /** By entry: a source that package.json points at, under a condition of its own or before `publishConfig`. */
  pointedAt: ReadonlyMap<string, string>;
  /** The source that the options or package.json give for the main entry. */
  namedMain?: string;
  found: FoundSources;
}

/** Which of the sources of `--entry` or `source` is the main one: `index`, else the first that is no subpath's. */
function givenMain(layout: Layout, targets: readonly Target[]): string | undefined {
  const { given, tree, sourceRoot } = layout;
  const subpaths = new Set(targets.filter((one) => one.origin === 'exports').map((one) => one.key));
  const isSubpath = (source: string): boolean =>
    subpaths.has(`./${nameOf(layout, source).replace(/\/index$/, '')}`) && subpaths.has('.');
  return (
    given.find((source) => nameOf(layout, source) === 'index') ??
    given.find((source) => !isSubpath(source) || sourceAt(tree, path.join(sourceRoot, 'index')) === undefined)
  );
}

export function gatherClues(layout: Layout, entries: Entries, targets: readonly Target[]): Clues {
  const pointedAt = new Map<string, string>();
  const pointers = targets.filter((one) => pointsAtSource(layout, one) || one.conditions.includes('source'));
  for (const [entry, [first]] of groupBy(pointers, entryOf)) {
    const file = path.join(layout.root, first.path);
    if (layout.tree.isFile(file)) pointedAt.set(entry, file);
  }
  const given = givenMain(layout, targets);
  const byFlag = layout.project.options.entry === undefined ? undefined : given;
  const namedMain = byFlag ?? entries.subpaths.get('.') ?? given ?? pointedAt.get('.');
  return { layout, pointedAt, namedMain, found: new FoundSources() };
}
