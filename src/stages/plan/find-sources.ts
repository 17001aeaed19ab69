import path from 'node:path';
import { UserError } from '../../base/errors';
import { isDeclaration } from '../../base/file-kinds';
import { relativeTo } from '../../base/paths';
import type { Entries } from './entries-option';
import { groupBy } from '../../base/group-by';
import { nameOf, type Layout } from './layout';
import { mirroredNames } from './mirror';
import { withoutExtension } from './names';
import { namedSource, needsCompiling, sourceAt } from './source-files';
import { entryOf, isMain, variantsOf, type Target } from './targets';

/** The file that declarations stand beside: `a.cjs` for `a.d.cts`. Any other path stays as it is. */
function codeFile(file: string): string {
  return file.replace(/\.d\.([cm]?)ts$/, '.$1js');
}

/** Finds the source of each target. It learns as it goes, so code must be asked for before declarations. */
export class SourceFinder {
  readonly #layout: Layout;
  readonly #entries: Entries;
  /** By entry: a source that package.json points at, under a condition of its own or before `publishConfig`. */
  readonly #pointedAt = new Map<string, string>();
  /** The one given entry that is the main one. */
  readonly #givenMain?: string;
  readonly #byPath = new Map<string, string>();
  /** By entry: the source of its plainest form. */
  readonly #byEntry = new Map<string, { source: string; variants: number }>();
  readonly #mainPaths = new Set<string>();

  constructor(layout: Layout, entries: Entries, targets: readonly Target[]) {
    this.#layout = layout;
    this.#entries = entries;
    const pointers = targets.filter((one) => needsCompiling(one.path) || one.conditions.includes('source'));
    for (const [entry, [first]] of groupBy(pointers, entryOf)) {
      const file = path.join(layout.root, first.path);
      if (layout.tree.isFile(file)) this.#pointedAt.set(entry, file);
    }
    const { given } = layout;
    const subpaths = new Set(targets.filter((one) => one.origin === 'exports').map((one) => one.key));
    const isSubpath = (source: string): boolean =>
      subpaths.has(`./${nameOf(layout, source).replace(/\/index$/, '')}`) && subpaths.has('.');
    const hasIndex = (): boolean => sourceAt(layout.tree, path.join(layout.sourceRoot, 'index')) !== undefined;
    this.#givenMain =
      given.find((source) => nameOf(layout, source) === 'index') ??
      given.find((source) => !isSubpath(source) || !hasIndex());
  }

  /** The source of the main entry. */
  main(): string | undefined {
    const { sourceRoot, tree } = this.#layout;
    return this.#byEntry.get('.')?.source ?? this.#namedMain() ?? sourceAt(tree, path.join(sourceRoot, 'index'));
  }

  /** The source that a subpath of `exports` stands for. */
  ofSubpath(key: string): string | undefined {
    return this.#byEntry.get(key)?.source ?? this.#pointedAt.get(key);
  }

  find(target: Target): string | undefined {
    const source = this.#search(target);
    if (source === undefined) return undefined;
    const file = codeFile(target.path);
    if (!this.#byPath.has(file)) this.#byPath.set(file, source);
    if (isMain(target)) this.#mainPaths.add(file);
    // Declarations speak for an entry only when nothing else does.
    const variants = isDeclaration(target.path) ? Infinity : variantsOf(target).length;
    const earlier = this.#byEntry.get(entryOf(target));
    if (!earlier || variants < earlier.variants) this.#byEntry.set(entryOf(target), { source, variants });
    return source;
  }

  missing(target: Target): UserError {
    const folder = relativeTo(this.#layout.root, this.#layout.sourceRoot);
    const names = isMain(target) ? ['index'] : this.#names(target);
    const looked = names.flatMap((name) =>
      ['.ts', '.tsx', /(^|\/)index$/.test(name) ? '.js' : '/index.ts'].map((end) =>
        path.posix.join(folder, name + end),
      ),
    );
    return new UserError(
      'package.json',
      `${target.field} names ${target.path}, but there is no source for it.`,
      `Looked for ${[...new Set(looked)].join(', ')}. Add one, or ${isMain(target) ? 'pass --entry' : 'set "entries"'}.`,
    );
  }

  #namedMain(): string | undefined {
    const flag = this.#layout.project.options.entry === undefined ? undefined : this.#givenMain;
    return flag ?? this.#entries.subpaths.get('.') ?? this.#givenMain ?? this.#pointedAt.get('.');
  }

  #names(target: Target): string[] {
    const own = target.origin === 'bin' ? [target.key, `bin/${target.key}`] : [withoutExtension(target.key.slice(2))];
    const isNamed = target.origin === 'bin' || (target.origin === 'exports' && target.key !== '.');
    const mirrored = mirroredNames(this.#layout, target);
    // A name that says nothing, such as that of `dist/cjs/index.js`, yields to the subpath.
    const [telling, plain] = [mirrored.filter((one) => one !== 'index'), mirrored.filter((one) => one === 'index')];
    return isNamed && mirrored[0] !== 'index' ? [...telling, ...own, ...plain] : mirrored;
  }

  #first(names: readonly string[]): string | undefined {
    const { tree, sourceRoot } = this.#layout;
    for (const name of names) {
      const source = sourceAt(tree, path.join(sourceRoot, name));
      if (source) return source;
    }
    return undefined;
  }

  #fromCondition({ source, field }: Target): string | undefined {
    if (source === undefined) return undefined;
    const found = namedSource(this.#layout.tree, path.join(this.#layout.root, source));
    if (found) return found;
    const problem = `the source of ${field} is ${source}, which does not exist.`;
    throw new UserError('package.json', problem, 'Name a TypeScript or JavaScript file.');
  }

  #search(target: Target): string | undefined {
    const { given, project } = this.#layout;
    const isOverridden = isMain(target) && project.options.entry !== undefined && given.length === 1;
    const named =
      this.#entries.forPath(target) ??
      (isOverridden ? undefined : (this.#entries.forKey(target) ?? this.#fromCondition(target)));
    return named ?? this.#ofModuleKind(target, this.#infer(target));
  }

  /** `a.cts` beside `a.ts` is the source of `a.cjs`, and `a.mts` that of `a.mjs`. */
  #ofModuleKind(target: Target, source: string | undefined): string | undefined {
    const kind = /\.([cm])js$/.exec(codeFile(target.path))?.[1];
    if (!kind || source === undefined || this.#layout.given.includes(source)) return source;
    const twin = `${withoutExtension(source)}.${kind}ts`;
    return this.#layout.tree.isFile(twin) ? twin : source;
  }

  #infer(target: Target): string | undefined {
    const file = codeFile(target.path);
    const samePath = this.#byPath.get(file);
    const isTypes = isDeclaration(target.path);
    if (samePath && (isTypes || target.origin !== 'exports' || this.#mainPaths.has(file))) return samePath;
    if (isMain(target)) return this.#searchMain(target, isTypes);
    const ofEntry = isTypes ? this.#byEntry.get(entryOf(target))?.source : undefined;
    const pointedAt = this.#pointedAt.get(entryOf(target));
    const plain = variantsOf(target).length > 0 ? undefined : (pointedAt ?? ofEntry);
    return plain ?? this.#first(this.#names(target)) ?? ofEntry ?? pointedAt ?? samePath;
  }

  #searchMain(target: Target, isTypes: boolean): string | undefined {
    const { given, stem } = this.#layout;
    const names = this.#names(target);
    // `dist/button.esm.js` is named after the package `button`, not after a module `src/button.ts`.
    const mirrored = names.filter((name) => name.toLowerCase() !== stem.toLowerCase());
    const telling = mirrored.filter((name) => name !== 'index');
    const isVariant = variantsOf(target).length > 0;
    const amongGiven = (): string | undefined =>
      names.map((name) => given.find((source) => nameOf(this.#layout, source) === name)).find(Boolean);
    return (
      (isVariant ? this.#first(telling) : undefined) ??
      (given.length > 1 ? amongGiven() : undefined) ??
      (isTypes ? this.#byEntry.get('.')?.source : undefined) ??
      this.#namedMain() ??
      (target.origin === 'exports' ? this.#first(mirrored) : undefined) ??
      this.#plainMain() ??
      this.#first(['index', ...names])
    );
  }

  #plainMain(): string | undefined {
    const known = this.#byEntry.get('.');
    return known?.variants === 0 ? known.source : undefined;
  }
}
