import path from 'node:path';
import { isDeclaration } from '../../base/file-kinds';
import { nameOf, type Layout } from './layout';
import { mirroredNames } from './mirror';
import { withoutExtension } from './names';
import type { Clues } from './source-clues';
import { sourceAt } from './source-files';
import { entryOf, isMain, variantsOf, type Target } from './targets';

// How a source is inferred when nothing names it. Each list is tried in order, and the first answer counts.

type Rule = (target: Target, clues: Clues) => string | undefined;

/** The names, below the source folder and without an extension, that a target's source may have. The best is first. */
export function namesFor(layout: Layout, target: Target): string[] {
  const { origin, key } = target;
  const mirrored = mirroredNames(layout, target);
  const hasName = origin === 'bin' || (origin === 'exports' && key !== '.');
  if (!hasName || mirrored[0] === 'index') return mirrored;
  const own = origin === 'bin' ? [key, `bin/${key}`] : [withoutExtension(key.slice(2))];
  // A name that says nothing, such as that of `dist/cjs/index.js`, yields to the subpath.
  return [...mirrored.filter((one) => one !== 'index'), ...own, ...mirrored.filter((one) => one === 'index')];
}

function firstSource({ tree, sourceRoot }: Layout, names: readonly string[]): string | undefined {
  for (const name of names) {
    const source = sourceAt(tree, path.join(sourceRoot, name));
    if (source) return source;
  }
  return undefined;
}

/** `dist/button.esm.js` is named after the package `button`, not after a module `src/button.ts`. */
function namesBesidePackage(layout: Layout, target: Target): string[] {
  return namesFor(layout, target).filter((name) => name.toLowerCase() !== layout.stem.toLowerCase());
}

const hasVariants = (target: Target): boolean => variantsOf(target).length > 0;

/** Another field has named the file. Two subpaths look for themselves, so that a clash between them is seen. */
const sameFile: Rule = (target, { found }) =>
  isDeclaration(target.path) || target.origin !== 'exports' || found.isMainFile(target)
    ? found.ofFile(target)
    : undefined;

/** Declarations describe the code of their entry. */
const codeOfEntry: Rule = (target, { found }) =>
  isDeclaration(target.path) ? found.ofEntry(entryOf(target)) : undefined;

const pointedAt: Rule = (target, clues) => clues.pointedAt.get(entryOf(target));

/** `browser: dist/web.js` comes from `src/web.ts`. */
const variantByPath: Rule = (target, { layout }) => {
  const names = hasVariants(target) ? namesBesidePackage(layout, target).filter((name) => name !== 'index') : [];
  return firstSource(layout, names);
};

/** Of several given entries, the one that the path mirrors. */
const givenByPath: Rule = (target, { layout }) => {
  const names = layout.given.length > 1 ? namesFor(layout, target) : [];
  return names.map((name) => layout.given.find((source) => nameOf(layout, source) === name)).find(Boolean);
};

/** `exports: dist/main.js` comes from `src/main.ts`, whereas `main` prefers `src/index.ts`. */
const exportByPath: Rule = (target, { layout }) =>
  target.origin === 'exports' ? firstSource(layout, namesBesidePackage(layout, target)) : undefined;

const byName: Rule = (target, { layout }) => firstSource(layout, namesFor(layout, target));

const unlessVariant =
  (rule: Rule): Rule =>
  (target, clues) =>
    hasVariants(target) ? undefined : rule(target, clues);

const FOR_MAIN_ENTRY: Rule[] = [
  sameFile,
  variantByPath,
  givenByPath,
  codeOfEntry,
  (_, { namedMain }) => namedMain,
  exportByPath,
  (_, { found }) => found.ofPlainForm('.'),
  (_, { layout }) => firstSource(layout, ['index']),
  byName,
];

const FOR_OTHER_ENTRIES: Rule[] = [
  sameFile,
  // A variant such as `browser` looks for a source of its own before it takes that of its entry.
  unlessVariant(pointedAt),
  unlessVariant(codeOfEntry),
  byName,
  codeOfEntry,
  pointedAt,
  (target, { found }) => found.ofFile(target),
];

export function inferSource(target: Target, clues: Clues): string | undefined {
  for (const rule of isMain(target) ? FOR_MAIN_ENTRY : FOR_OTHER_ENTRIES) {
    const source = rule(target, clues);
    if (source !== undefined) return source;
  }
  return undefined;
}
