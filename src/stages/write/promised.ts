import path from 'node:path';
import picomatch from 'picomatch';
import { isRecord } from '../../base/read-text';
import { relativeTo } from '../../base/paths';
import { readShell } from '../../base/shell';
import { pathsIn } from '../project/package-json';
import { publishedManifest } from '../project/published-manifest';
import { starIn } from '../project/subpaths';
import type { PackageJson } from '../project/types';
import { textOf } from './ownership';
import { realPath } from './places';

/** `main` and its like may leave these out. */
const ENDINGS = ['', '.js', '.json', '.d.ts', '/index.js', '/index.d.ts'];

/** Tools have fields of their own, so any string in package.json may name a file. */
function stringsIn(pkg: PackageJson): string[] {
  const replaced = isRecord(pkg.browser) ? Object.keys(pkg.browser) : [];
  return [...pathsIn(pkg), ...replaced].filter((text) => text.length < 300 && !text.includes('\0'));
}

/** The patterns of `exports` and the like, relative to the project. */
function patternsIn(pkg: PackageJson): string[] {
  return [pkg, publishedManifest(pkg)]
    .flatMap(({ exports, imports, typesVersions }) => pathsIn([exports, imports, typesVersions]))
    .filter((target) => target.includes('*'))
    .map((target) => path.posix.normalize(target));
}

/** The globs and folders of `files` and `directories`, each as a test of a path relative to the project. */
function listsIn({ files, directories }: PackageJson): ((file: string) => boolean)[] {
  return pathsIn([files, directories])
    .map((text) => path.posix.normalize(text).replace(/^\/|\/$/g, ''))
    .filter((glob) => glob !== '' && !glob.startsWith('!'))
    .map((glob) => picomatch([glob, `${glob}/**`], { dot: true }));
}

/** The words of the scripts, among which are the files that they run. */
function wordsIn({ scripts }: PackageJson): string[] {
  const commands = pathsIn(scripts).flatMap((script) => readShell(script));
  return commands.flatMap((words) => (typeof words === 'string' ? [] : words.map(({ value }) => value)));
}

/** Whether a text may refer to the file. An import spells its name, or all of that but the extension or `index`. */
function mayReferTo(text: string, file: string): boolean {
  const name = path.basename(file);
  const stem = name.replace(/(\.d)?\.([cm]?[jt]s|json)$/, '');
  const spelled = (stem === 'index' ? [stem, path.basename(path.dirname(file)), '.'] : [stem]).flatMap((one) =>
    ["'", '"', '.js', '.cjs', '.mjs'].map((end) => `/${one}${end}`),
  );
  return [name, encodeURI(name), ...spelled].some((one) => text.includes(one));
}

/**
 * Those of the stale files that package.json still needs: the ones that it names, and what they refer to.
 * A pattern names a file that no build made. If this build made nothing for the pattern, it names earlier outputs too.
 * A script names only a file that no build made, and so does a glob in `files` for which this build made nothing.
 */
export function promisedAmong(
  stale: readonly string[],
  { root, pkg, outputs }: { root: string; pkg: PackageJson; outputs: readonly string[] },
  wasBuilt: (file: string) => boolean,
): Set<string> {
  const { files: packed, ...fields } = pkg;
  const names = new Set(stale.map((file) => path.basename(file)));
  const meantBy = (texts: string[], endings: string[]): string[] =>
    texts
      .flatMap((text) => endings.map((ending) => path.join(root, text + ending)))
      .filter((file) => names.has(path.basename(file)))
      .map(realPath);
  const named = new Set([...meantBy(stringsIn(fields), ENDINGS), ...meantBy(pathsIn(packed), [''])]);
  const run = new Set(meantBy(wordsIn(pkg), ['', '.js']));
  const lists = listsIn(pkg).filter((has) => !outputs.some((file) => has(relativeTo(root, file))));
  const isByHand = (file: string): boolean => run.has(file) || lists.some((has) => has(relativeTo(root, file)));

  const fits = (pattern: string, file: string): boolean => starIn(pattern, relativeTo(root, file)) !== undefined;
  const patterns = patternsIn(pkg);
  const unserved = patterns.filter((pattern) => !outputs.some((file) => fits(pattern, file)));
  const isPromised = (file: string): boolean =>
    named.has(file) ||
    (!wasBuilt(file) && isByHand(file)) ||
    (wasBuilt(file) ? unserved : patterns).some((pattern) => fits(pattern, file));

  const kept = new Set(stale.filter(isPromised));
  for (const file of kept) {
    const text = file.endsWith('.map') ? '' : textOf(file);
    for (const other of stale) if (!kept.has(other) && mayReferTo(text, other)) kept.add(other);
  }
  return kept;
}
