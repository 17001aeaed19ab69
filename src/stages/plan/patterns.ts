import path from 'node:path';
import { UserError } from '../../base/errors';
import { isDeclaration, isJavaScript, isTestOrStory } from '../../base/file-kinds';
import { isWithin, relativeTo } from '../../base/paths';
import { groupBy } from '../../base/group-by';
import { publishedManifest } from '../project/published-manifest';
import { fill, matchKey, starIn, subpathMap } from '../project/subpaths';
import type { Layout } from './layout';
import { refuseTooMany } from './limits';
import { mirroredNames } from './mirror';
import { withoutExtension } from './names';
import { isCode } from './source-files';
import { isInOutputFolder, pointsAtSource } from './static-files';
import { normalizePath, variantsOf, type Target } from './targets';

type IsSource = (file: string) => boolean;

/** The source files below the fixed part of a pattern, which is relative to the project. */
function sourcesUnder({ root, tree, outDir, sourceRoot }: Layout, pattern: string, isSource: IsSource): string[] {
  const folder = pattern.replace(/[^/]*\*.*$/s, '');
  const isOutput = (file: string): boolean => !isWithin(outDir, sourceRoot) && isWithin(outDir, file);
  const own = (file: string): string => relativeTo(isWithin(sourceRoot, file) ? sourceRoot : root, file);
  return tree
    .glob(`${folder.replace(/[()[\]{}!?+@|]/g, '\\$&')}**`)
    .filter((file) => isSource(file) && !isOutput(file) && !isTestOrStory(own(file)))
    .map((file) => relativeTo(root, file));
}

/** The values of `*` for which a pattern of sources, with or without an extension, names a file. */
function starsOf(layout: Layout, pattern: string, isSource: IsSource): string[] {
  const files = sourcesUnder(layout, pattern, isSource);
  if (isCode(pattern)) return files.flatMap((file) => starIn(pattern, file) ?? []);
  const names = new Set(files.map(withoutExtension));
  return [...names].flatMap((name) => {
    const folder = name.replace(/\/index$/, '');
    return (names.has(folder) ? undefined : starIn(pattern, folder)) ?? starIn(pattern, name) ?? [];
  });
}

function sourcePatterns(layout: Layout, target: Target, siblings: readonly Target[]): string[] {
  const { entries = {} } = layout.project.options;
  const named =
    entries[target.key] ??
    entries[target.path] ??
    entries[`./${target.path}`] ??
    target.source ??
    siblings.find((one) => pointsAtSource(layout, one))?.path;
  if (named !== undefined) return [normalizePath(named)];
  const folder = relativeTo(layout.root, layout.sourceRoot);
  return mirroredNames(layout, target).map((name) => path.posix.join(folder, name));
}

/** The values of `*` that one key's targets have sources for. */
function starsFor(layout: Layout, targets: readonly Target[], siblings: readonly Target[]): string[] {
  const code = targets.filter((target) => isJavaScript(target.path));
  // Where only declarations are promised, a hand-written one is a source too.
  const isSource: IsSource = (file) =>
    isCode(file) ||
    (code.length === 0 &&
      isDeclaration(file) &&
      isWithin(layout.sourceRoot, file) &&
      layout.sourceRoot !== layout.root);
  const stars = new Set<string>();
  const cache = new Map<string, string[]>();
  const search = (pattern: string): string[] =>
    cache.get(pattern) ?? cache.set(pattern, starsOf(layout, pattern, isSource)).get(pattern) ?? [];
  const searched = code.length > 0 ? code : targets.filter((target) => isDeclaration(target.path));
  for (const target of searched) {
    const patterns = sourcePatterns(layout, target, siblings).filter((pattern) => pattern.includes('*'));
    const first = patterns.find((pattern) => search(pattern).length > 0);
    for (const star of first === undefined ? [] : search(first)) stars.add(star);
  }
  const promised = searched.find((target) => isInOutputFolder(layout, target.path));
  if (stars.size === 0 && promised) {
    const looked = sourcePatterns(layout, promised, siblings).map((one) => (isCode(one) ? one : `${one}.ts`));
    throw new UserError(
      'package.json',
      `${promised.field} names ${promised.path}, but there is no source for it.`,
      `Looked for ${looked.join(', ')}. Add one, or set "entries".`,
    );
  }
  // `a.browser.ts` and `a/index.browser.ts` are the `browser` form of `a`, and no subpaths of their own.
  const variants = new Set(targets.flatMap(variantsOf));
  const isVariant = (star: string): boolean => {
    const [, entry = '', suffix = ''] = /^(.*)\.([^./]+)$/.exec(star) ?? [];
    return variants.has(suffix) && (stars.has(entry) || stars.has(entry.replace(/\/index$/, '')) || isVariant(entry));
  };
  return [...stars].filter((star) => !isVariant(star));
}

/** Replaces each `*` pattern by one target for each source that it matches. `unpublished` is what `publishConfig` overrides. */
export function expandPatterns(layout: Layout, targets: readonly Target[], unpublished: readonly Target[]): Target[] {
  const pkg = publishedManifest(layout.project.pkg);
  const isPattern = ({ origin, key }: Target): boolean => origin !== 'bin' && origin !== 'browser' && key.includes('*');
  const overridden = groupBy(unpublished.filter(isPattern), (target) => target.key);
  const expanded = [...groupBy(targets.filter(isPattern), (target) => target.key)].flatMap(([key, group]) => {
    const siblings = [...group, ...(overridden.get(key) ?? [])];
    const starred = group.filter((target) => target.path.includes('*'));
    const map = subpathMap(pkg, group[0].origin) ?? {};
    // Node may choose another key for a subpath, as when a `null` hides it.
    const stars = starsFor(layout, starred, siblings).filter((star) => matchKey(map, fill(key, star))?.[0] === key);
    refuseTooMany(stars.length, 'package.json', `${group[0].field} matches`);
    const source = siblings.find((one) => pointsAtSource(layout, one))?.path;
    const filled = stars.flatMap((star) =>
      starred.map((target): Target => {
        const pattern = target.source ?? source;
        return {
          ...target,
          key: fill(key, star),
          path: fill(target.path, star),
          source: pattern && fill(pattern, star),
        };
      }),
    );
    return [...filled, ...group.filter((target) => !target.path.includes('*'))];
  });
  return [...targets.filter((target) => !isPattern(target)), ...expanded];
}
