import path from 'node:path';
import { UserError, type Warning } from '../../base/errors';
import { isDeclaration, isTypeScript } from '../../base/file-kinds';
import { isWithin, relativeTo } from '../../base/paths';
import { optionOf } from '../project/options/defaults';
import { readEntries } from './entries-option';
import { SourceFinder } from './find-sources';
import { launchedBy, launchedDeclarations, launchedTargets } from './launchers';
import { nameOf, type Layout } from './layout';
import { refuseTooMany } from './limits';
import { expandPatterns } from './patterns';
import type { Skip } from './skip';
import { couldBeOutput, isInBuildFolder, isInOutputFolder, nestedPackage } from './static-files';
import { entryOf, readTargets, type Target } from './targets';

/** A target that the build has to make. */
export interface Promised extends Target {
  file: string;
  source: string;
}

/** What package.json and `entries` ask for. */
export interface Promises {
  code: Promised[];
  types: Promised[];
  /** What hand-written files load from the output folder. It is built unless another output is at its path. */
  launched: Promised[];
  /** The declarations that hand-written ones pass on. */
  launchedTypes: Promised[];
  /** Declarations that package.json names and the build does not make. */
  ownTypes: Target[];
  /** What `skip` leaves out. No default file stands in for these. */
  skipped: Target[];
  /** The source of the main entry. */
  main?: string;
  /** The sources that the options name, each with its name in the output folder. */
  named: Map<string, string>;
  /** The source of each subpath of `exports`. */
  subpaths: Map<string, string>;
}

/** `--outDir` stands in for `dist`, unless package.json knows of it already. */
function placer({ root, outDir }: Layout, targets: readonly Target[]): (file: string) => string {
  const dist = path.join(root, 'dist');
  const isKnown = outDir === dist || targets.some((target) => isWithin(outDir, path.join(root, target.path)));
  return (file) => (isKnown || !file.startsWith('dist/') ? path.join(root, file) : path.join(outDir, file.slice(5)));
}

/** Whether the file at a target's path is the user's own, though a source has a matching name. */
function isUsersFile(layout: Layout, target: Target, source: string): boolean {
  const describesJavaScript = isDeclaration(target.path) && !isTypeScript(source);
  const isOurs = describesJavaScript ? isInOutputFolder(layout, target.path) : isInBuildFolder(layout, target.path);
  return !isOurs && layout.tree.isHandWritten(path.join(layout.root, target.path));
}

export function readPromises(layout: Layout, skip: Skip, warn: (warning: Warning) => void): Promises {
  const { root, tree, project } = layout;
  const { pkg } = project;
  const unpublished = pkg.publishConfig ? readTargets({ ...pkg, publishConfig: undefined }) : [];
  const written = readTargets(pkg, (file) => tree.isFile(path.join(root, file)));
  refuseTooMany(new Set(written.map(entryOf)).size, 'package.json', 'names');
  const targets = expandPatterns(layout, written.filter(skip.keepsTarget), unpublished);
  refuseTooMany(new Set(targets.map(entryOf)).size, 'package.json', 'names');
  const entries = readEntries(layout, [...written, ...targets]);
  const finder = new SourceFinder(layout, entries, targets, unpublished);
  const all = [...targets, ...entries.targets].filter(skip.keepsTarget);
  const place = placer(layout, written);
  const nested = new Set<string>();
  const shippedAsIs = new Set<string>();
  const launchers: Target[] = [];

  const promise = (target: Target): Promised | undefined => {
    const isNamed = entries.forPath(target) !== undefined;
    if (!isNamed && !couldBeOutput(layout, target)) return undefined;
    if (!isNamed && launchedBy(layout, target).length > 0) {
      launchers.push(target);
      shippedAsIs.add(entryOf(target));
      return undefined;
    }
    const file = path.join(root, target.path);
    const owner = isNamed || target.source || entries.forKey(target) ? undefined : nestedPackage(layout, target.path);
    if (owner !== undefined) {
      if (!tree.isFile(file)) nested.add(owner);
      return undefined;
    }
    const source = finder.find(target);
    if (source === undefined) {
      // Something else may make a file of the `browser` map. If nothing does, the end of the build says so.
      if (target.replaces) return undefined;
      if (!isInOutputFolder(layout, target.path) && tree.isFile(file)) {
        shippedAsIs.add(entryOf(target));
        return undefined;
      }
      const error = finder.missing(target);
      // The declarations of code that the user ships as it is are the user's too, even when they are missing.
      if (!isDeclaration(target.path) || !shippedAsIs.has(entryOf(target))) throw error;
      warn({ where: error.where, problem: `${target.field} names ${target.path}, which does not exist.` });
      return undefined;
    }
    if (source === file && isNamed) {
      const problem = `${target.path} is both an output and its source.`;
      throw new UserError('package.json', problem, 'Send the output elsewhere, such as dist/.');
    }
    if (source === file) return undefined;
    if (isNamed || !isUsersFile(layout, target, source)) return { ...target, file: place(target.path), source };
    if (!isDeclaration(target.path) || isTypeScript(source)) {
      warn({
        where: 'package.json',
        problem: `${target.field} names ${target.path}, which tsx-pack did not write, so it stays as it is.`,
        remedy: `Delete it to have it built from ${relativeTo(root, source)}. If it is yours, add it to "skip".`,
      });
    }
    return undefined;
  };

  const code = all.filter((target) => !isDeclaration(target.path)).flatMap((target) => promise(target) ?? []);
  const types: Promised[] = [];
  const skipped = written.filter((target) => !skip.keepsTarget(target) && couldBeOutput(layout, target));
  const ownTypes = skipped.filter((target) => isDeclaration(target.path));
  for (const target of !optionOf(project.options, 'types') ? [] : all.filter((one) => isDeclaration(one.path))) {
    const promised = promise(target);
    if (promised) types.push(promised);
    else ownTypes.push(target);
  }
  const withSource = (target: Target): Promised[] => {
    const source = finder.find(target);
    return source === undefined ? [] : [{ ...target, file: path.join(root, target.path), source }];
  };
  for (const folder of nested) {
    warn({
      where: 'package.json',
      problem: `names files of the package in ${folder}/, which are missing.`,
      remedy: `Build them with: tsx-pack build --cwd ${folder}`,
    });
  }

  const keys = new Set(targets.filter((target) => target.origin === 'exports').map((target) => target.key));
  const named = new Map(layout.given.map((source) => [source, nameOf(layout, source)]));
  for (const [key, source] of entries.subpaths) if (key !== '.') named.set(source, key);
  return {
    code,
    types,
    launched: launchedTargets(layout, launchers).flatMap(withSource),
    launchedTypes: launchedDeclarations(layout, launchers).flatMap(withSource),
    ownTypes,
    skipped,
    named,
    main: finder.main(),
    subpaths: new Map(
      [...keys].flatMap((key) => {
        const source = key.includes('*') ? undefined : finder.ofSubpath(key);
        return source === undefined ? [] : [[key, source]];
      }),
    ),
  };
}
