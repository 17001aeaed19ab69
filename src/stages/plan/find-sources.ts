import path from 'node:path';
import { UserError } from '../../base/errors';
import { isDeclaration } from '../../base/file-kinds';
import { groupBy } from '../../base/group-by';
import { relativeTo } from '../../base/paths';
import type { Entries } from './entries-option';
import type { Layout } from './layout';
import { withoutExtension } from './names';
import { codeFile, gatherClues, type Clues } from './source-clues';
import { namedSource, sourceAt } from './source-files';
import { inferSource, namesFor } from './source-rules';
import { isMain, sharedVariants, type Target } from './targets';

/** `a.cts` beside `a.ts` is the source of `a.cjs`, and `a.mts` that of `a.mjs`. */
function ofModuleKind({ given, tree }: Layout, target: Target, source: string | undefined): string | undefined {
  const kind = /\.([cm])js$/.exec(codeFile(target.path))?.[1];
  if (!kind || source === undefined || given.includes(source)) return source;
  const twin = `${withoutExtension(source)}.${kind}ts`;
  return tree.isFile(twin) ? twin : source;
}

/** For the entry `src/a` under `browser`: `src/a.browser.ts` or `src/a/index.browser.ts`. */
function ofCondition({ tree, sourceRoot }: Layout, stems: string[], variants: string[]): string | undefined {
  const suffixes = new Set(variants.length > 0 ? [variants.join('.'), ...variants] : []);
  const forms = stems.flatMap((stem) => {
    if (path.basename(stem) !== 'index') return [stem, path.join(stem, 'index')];
    return path.dirname(stem) === sourceRoot ? [stem] : [stem, path.dirname(stem)];
  });
  return [...suffixes].flatMap((suffix) => forms.flatMap((form) => sourceAt(tree, `${form}.${suffix}`) ?? []))[0];
}

/** Finds the source of each target. It learns as it goes, so code must be asked for before declarations. */
export class SourceFinder {
  readonly #layout: Layout;
  readonly #entries: Entries;
  readonly #clues: Clues;
  readonly #targetsByPath: Map<string, Target[]>;

  /** `unpublished` is what package.json names before `publishConfig` overrides it. */
  constructor(layout: Layout, entries: Entries, targets: readonly Target[], unpublished: readonly Target[]) {
    this.#layout = layout;
    this.#entries = entries;
    this.#clues = gatherClues(layout, entries, [...targets, ...unpublished]);
    this.#targetsByPath = groupBy(targets, (target) => target.path);
  }

  find(target: Target): string | undefined {
    const source = this.#entries.forPath(target) ?? this.#search(target);
    if (source !== undefined) this.#clues.found.add(target, source);
    return source;
  }

  /** The source of the main entry. */
  main(): string | undefined {
    const { sourceRoot, tree } = this.#layout;
    const { found, namedMain } = this.#clues;
    return found.ofEntry('.') ?? namedMain ?? sourceAt(tree, path.join(sourceRoot, 'index'));
  }

  /** The source that a subpath of `exports` stands for. */
  ofSubpath(key: string): string | undefined {
    return this.#clues.found.ofEntry(key) ?? this.#clues.pointedAt.get(key);
  }

  /** The error for a target that has no source. */
  missing(target: Target): UserError {
    const looked = this.#stems(target).flatMap((stem) =>
      ['.ts', '.tsx', path.basename(stem) === 'index' ? '.js' : '/index.ts'].map((end) =>
        relativeTo(this.#layout.root, stem + end),
      ),
    );
    return new UserError(
      'package.json',
      `${target.field} names ${target.path}, but there is no source for it.`,
      `Looked for ${[...new Set(looked)].join(', ')}. Add one, or ${isMain(target) ? 'pass --entry' : 'set "entries"'}.`,
    );
  }

  /** First the source of the target's entry, named or inferred. Then a closer one for its conditions or module kind. */
  #search(target: Target): string | undefined {
    const layout = this.#layout;
    const named = this.#named(target);
    const general = named ?? inferSource(target, this.#clues);
    const stems = general === undefined ? this.#stems(target) : [withoutExtension(general)];
    const variants = sharedVariants(this.#targetsByPath.get(target.path) ?? [target]);
    const source = ofCondition(layout, stems, variants) ?? general;
    return named ? source : (ofModuleKind(layout, target, source) ?? this.#handWrittenTypes(target));
  }

  /** What `entries` or a `source` condition gives for the target's entry. A single `--entry` wins over both. */
  #named(target: Target): string | undefined {
    const { given, project, root, tree } = this.#layout;
    if (isMain(target) && project.options.entry !== undefined && given.length === 1) return undefined;
    const byKey = this.#entries.forKey(target);
    if (byKey !== undefined || target.source === undefined) return byKey;
    const found = namedSource(tree, path.join(root, target.source));
    if (found) return found;
    const problem = `the source of ${target.field} is ${target.source}, which does not exist.`;
    throw new UserError('package.json', problem, 'Name a TypeScript or JavaScript file.');
  }

  /** `src/globals.d.ts` is the source of `dist/globals.d.ts`, where no code is. */
  #handWrittenTypes(target: Target): string | undefined {
    if (!isDeclaration(target.path)) return undefined;
    const { sourceRoot, tree } = this.#layout;
    const own = target.path.slice(withoutExtension(target.path).length);
    const mirrored = namesFor(this.#layout, target).map((name) => path.join(sourceRoot, name));
    return [...this.#stems(target), ...mirrored]
      .flatMap((stem) => [stem, path.join(stem, 'index')])
      .flatMap((stem) => [stem + own, `${stem}.d.ts`])
      .find((file) => tree.isFile(file));
  }

  /** Where a source for the target is expected, without an extension. */
  #stems(target: Target): string[] {
    const names = isMain(target) ? ['index'] : namesFor(this.#layout, target);
    return names.map((name) => path.join(this.#layout.sourceRoot, name));
  }
}
