import path from 'node:path';
import { UserError } from '../../base/errors';
import { isDeclaration, isJavaScript } from '../../base/file-kinds';
import { quoted, suggest } from '../../base/nearest';
import { isWithin, relativeTo } from '../../base/paths';
import type { Layout } from './layout';
import { fill, starIn } from '../project/subpaths';
import { namedSource } from './source-files';
import { normalizePath, type Target } from './targets';

/** The `entries` option, read against what package.json names. */
export interface Entries {
  /** The source that it gives for a target's very path. */
  forPath(target: Target): string | undefined;
  /** The source that it gives for a target's subpath or command. */
  forKey(target: Target): string | undefined;
  /** Output paths that only it names. */
  targets: Target[];
  /** Subpaths that only it names, with their sources. */
  subpaths: Map<string, string>;
}

export function readEntries(layout: Layout, targets: readonly Target[]): Entries {
  const { root, tree, project } = layout;
  const where = project.configFile ? relativeTo(root, project.configFile) : 'package.json';
  const written = new Map(Object.entries(project.options.entries ?? {}).map(([key, to]) => [normalizePath(key), to]));
  const patterns = [...written].filter(([key]) => key.includes('*'));
  const refuse = (key: string, problem: string, remedy: string): never => {
    throw new UserError(where, `entries[${JSON.stringify(key)}] ${problem}.`, remedy);
  };
  const resolve = (key: string, source: string): string =>
    namedSource(tree, path.resolve(root, source)) ??
    refuse(key, `names ${source}, but there is no such source`, 'Name a TypeScript or JavaScript file.');
  const lookUp = (name: string): string | undefined => {
    const key = normalizePath(name);
    const exact = written.get(key);
    if (exact !== undefined) return resolve(name, exact);
    return patterns
      .flatMap(([pattern, source]) => {
        const star = key === '.' ? undefined : starIn(pattern, key);
        return star === undefined ? [] : (namedSource(tree, path.resolve(root, fill(source, star))) ?? []);
      })
      .at(0);
  };

  const known = new Set(written.size > 0 ? targets.flatMap((one) => [normalizePath(one.key), one.path]) : []);
  const subpaths = targets.filter((target) => target.origin === 'exports').map((target) => target.key);
  const entries: Entries = {
    forPath: (target) => (written.size > 0 ? lookUp(target.path) : undefined),
    forKey: (target) => (written.size > 0 ? lookUp(target.key) : undefined),
    targets: [],
    subpaths: new Map(),
  };
  for (const [key, source] of written) {
    if (key.includes('*')) {
      if ([...known].some((one) => starIn(key, one) !== undefined)) continue;
      refuse(key, 'matches nothing in package.json', 'Add the pattern to "exports", or pass a glob to --entry.');
    }
    if (known.has(key)) continue;
    if (!isWithin(root, path.resolve(root, key))) refuse(key, 'is outside the package', 'Name a path inside it.');
    if (isJavaScript(key) || isDeclaration(key)) {
      entries.targets.push({ field: 'entries', origin: 'entries', key, conditions: [], path: key });
    } else if (subpaths.length === 0 || key === '.') entries.subpaths.set(key, resolve(key, source));
    else refuse(`./${key}`, 'is no subpath of "exports"', suggest(`./${key}`, subpaths, quoted));
  }
  return entries;
}
