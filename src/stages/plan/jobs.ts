import path from 'node:path';
import { UserError, type Warning } from '../../base/errors';
import { FORMAT_NAMES } from '../project/options/specs/per-output';
import { isWithin, relativeTo } from '../../base/paths';
import type { Build } from './builds';
import { commonFolder } from './folders';
import { groupBy } from '../../base/group-by';
import { nameOf, type Layout } from './layout';
import { globalName, isBuildWord, isIdentifier } from './names';
import type { Job } from './types';

type Group = [Build, ...Build[]];

/** An ES module that Node may take for CommonJS. No `.mjs` file can import it. */
function isMisread({ isModule }: Layout, { entry, settings }: Build): boolean {
  return settings.format === 'esm' && !isModule && !entry.file.endsWith('.mjs');
}

/**
 * Parts a group where one source has several files that cannot, or need not, be made from one copy of it.
 * Beside other entries they stay together, so that whichever a consumer gets shares its state with those.
 */
function lanes(group: Group): Group[] {
  const { format, preserveModules } = group[0].settings;
  if (format === 'umd' || format === 'iife') return group.map((build) => [build]);
  const bySource = groupBy(group, ({ entry }) => entry.source);
  const lane = new Map<Build, number>();
  for (const same of bySource.values()) {
    const hasBoth = same.some(({ entry }) => entry.executable) && same.some(({ entry }) => !entry.executable);
    same.forEach((build, at) => {
      const isApart = preserveModules || bySource.size === 1;
      lane.set(build, isApart ? at : hasBoth && build.entry.executable ? 1 : 0);
    });
  }
  return [...groupBy(group, (build) => String(lane.get(build))).values()];
}

function chunkExtension(layout: Layout, [first]: Group): string {
  if (first.settings.keepsJsx) return '.jsx';
  if (first.settings.format === 'esm') return layout.isModule || isMisread(layout, first) ? '.js' : '.mjs';
  return first.settings.format === 'cjs' && (layout.isModule || first.entry.file.endsWith('.cjs')) ? '.cjs' : '.js';
}

/** The folder that stands for the source folder, where each module keeps its own file. */
function mirrorFolder(layout: Layout, group: Group): string {
  const common = commonFolder(group.map(({ entry }) => entry.file));
  const { source, file } = group[0].entry;
  const below = path.dirname(path.normalize(nameOf(layout, source)));
  const folder = path.dirname(file);
  const mirror = below !== '.' && folder.endsWith(path.sep + below) ? folder.slice(0, -below.length - 1) : common;
  return isWithin(mirror, common) ? mirror : common;
}

/** What the first entry's name ends in, such as `.esm.js`, for its modules to follow. */
function ownSuffix(group: Group): string {
  const words = path.basename(group[0].entry.file).split('.').slice(1, -1);
  const kept = words.slice(words.findLastIndex((word) => !isBuildWord(word)) + 1);
  return kept.map((word) => `.${word}`).join('');
}

function globalFor(layout: Layout, { entry, settings }: Build, main: string | undefined): string {
  const isMain = entry.source === main || main === undefined;
  const name = globalName(layout.project, isMain ? undefined : nameOf(layout, entry.source).replace(/\/index$/, ''));
  if (settings.format !== 'iife' || layout.project.options.extend || name.includes('.') || isIdentifier(name))
    return name;
  throw new UserError('--name', `"${name}" cannot be a variable, as IIFE needs.`, 'Choose another, or add --extend.');
}

/** Warns where options, rather than conditions, keep entries from sharing their modules. */
function warnOfCopies({ root }: Layout, groups: readonly Group[], warn: (warning: Warning) => void): void {
  const shareable = groups.filter(
    (group) => /^(cjs|esm)$/.test(group[0].settings.formatName) && !group[0].isTwin && !group[0].entry.executable,
  );
  const kindOf = ([{ settings }]: Group): string =>
    JSON.stringify([
      settings.format,
      settings.env,
      settings.target,
      settings.platform,
      settings.conditions,
      settings.keepsJsx,
    ]);
  for (const [first, ...others] of groupBy(shareable, kindOf).values()) {
    const sources = new Set(first.map(({ entry }) => entry.source));
    const differs = ({ settings }: Build): boolean => JSON.stringify(settings) !== JSON.stringify(first[0].settings);
    const apart = others.find((group) => differs(group[0]) && !group.some(({ entry }) => sources.has(entry.source)));
    if (!apart) continue;
    return warn({
      where: relativeTo(root, apart[0].entry.file),
      problem: `has other options than ${relativeTo(root, first[0].entry.file)}, so each gets its own copy of any module that both use.`,
      remedy: 'If they share state, give them the same options.',
    });
  }
}

function rank({ settings: { formatName, env } }: Build): number {
  return FORMAT_NAMES.indexOf(formatName) * 3 + (env === 'development' ? 0 : env === 'production' ? 2 : 1);
}

/** Puts the builds that can share chunks into one job each. */
export function planJobs(
  layout: Layout,
  builds: readonly Build[],
  main: string | undefined,
  warn: (warning: Warning) => void,
): Job[] {
  const { root, outDir } = layout;
  const keyOf = (build: Build): string => JSON.stringify([build.settings, build.isTwin, isMisread(layout, build)]);
  const ordered = builds.toSorted(
    (a, b) => rank(a) - rank(b) || Number(b.entry.source === main) - Number(a.entry.source === main),
  );
  const groups = [...groupBy(ordered, keyOf).values()].flatMap(lanes);
  warnOfCopies(layout, groups, warn);

  const uses = new Map<string, number>();
  const distinct = (folder: string, suffix: string, extension: string): string => {
    const key = path.join(folder, `*${suffix}${extension}`);
    const count = (uses.get(key) ?? 0) + 1;
    uses.set(key, count);
    return suffix + (count > 1 ? `.${count}` : '') + extension;
  };
  return groups.map((group): Job => {
    const [first] = group;
    const { preserveModules, ...settings } = first.settings;
    const entries = group.map(({ entry }) => entry);
    const dir = preserveModules ? mirrorFolder(layout, group) : commonFolder(entries.map(({ file }) => file));
    const extension = chunkExtension(layout, group);
    // Chunks in the package's own folder would be litter, and missing from `files`.
    const home = [...entries.map(({ file }) => path.dirname(file)), outDir].find(
      (one) => one !== root && isWithin(dir, one),
    );
    const chunkFolder = dir === root && home ? home : dir;
    const kind = [settings.formatName, settings.env, settings.minify && 'min'].filter(Boolean).join('.');
    const chunk = `[name]-[hash]${distinct(path.join(chunkFolder, 'chunk'), `.${kind}`, extension)}`;
    return {
      ...settings,
      entries,
      dir,
      chunkFileNames: path.posix.join(relativeTo(dir, chunkFolder), chunk),
      ...(preserveModules && { moduleSuffix: distinct(dir, ownSuffix(group), extension) }),
      globalName: globalFor(layout, first, main),
    };
  });
}
