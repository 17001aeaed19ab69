import path from 'node:path';
import type { Warning } from '../../base/errors';
import { isDeclaration, isJavaScript, isTypeScript } from '../../base/file-kinds';
import { isRecord } from '../../base/read-text';
import { isRuntime } from '../plan/consumers';
import { member, normalizePath, type Target } from '../plan/targets';
import { pathsIn } from '../project/package-json';
import { fill, resolveSubpath, starIn, subpathMap, subpathTargets } from '../project/subpaths';
import type { PackageJson } from '../project/types';

// What keeps a consumer from a file that is there. `pkg` is the published manifest, and paths are relative to it.

const warning = (problem: string, remedy: string): Warning => ({ where: 'package.json', problem, remedy });

/** Whether the usual consumers are led by these conditions. Tools that set others know what they ask for. */
function isForEverybody({ conditions }: Target): boolean {
  return conditions.every((one) => isRuntime(one) || /^(import|require|default|module(-sync)?|production)$/.test(one));
}

/** A field that gives consumers TypeScript to run. `built` is the output to name instead. */
export function namesSource(target: Target, built: () => string | undefined): Warning | undefined {
  const { field, origin, path: file, conditions } = target;
  // A `browser` map of sources has a warning of its own.
  if (target.replaces) return undefined;
  const compilesItself = conditions.some((one) => /^(bun|deno|react-native)$/.test(one));
  if (!isTypeScript(file) || /^(types|typings|imports)$/.test(origin) || !isForEverybody(target) || compilesItself)
    return undefined;
  const output = built() ?? file.replace(/^(src\/)?/, 'dist/').replace(/\.([cm]?)tsx?$/, '.$1js');
  return warning(
    `${field} names ${file}, a TypeScript source, which consumers cannot load.`,
    `Set it to ${origin === 'exports' ? './' : ''}${output}, at the top level or in "publishConfig".`,
  );
}

/** A target that no consumer gets, because a condition before it always matches. */
export function shadowed(pkg: PackageJson, target: Target): Warning | undefined {
  const { field, origin, key, conditions, path: file } = target;
  // TypeScript goes on to later conditions, and a list offers later items for the tools that need them.
  if ((origin !== 'exports' && origin !== 'imports') || isDeclaration(file) || /\[\d+]/.test(field)) return undefined;
  const isOpen =
    isJavaScript(file) && conditions.some((one) => isRuntime(one) || /^(development|production)$/.test(one));
  const kinds =
    isOpen && !conditions.includes('import') && !conditions.includes('require') ? ['import', 'require'] : ['default'];
  const found = kinds.map((kind) => resolveSubpath(pkg, key, [...conditions, kind]));
  const [winner] = found;
  if (!winner || found.some((one) => !one || normalizePath(one.target) === file)) return undefined;
  const at = conditions.findIndex((one, index) => one !== winner.via[index]);
  if (at < 0) return undefined;
  return warning(
    `${field} names ${file}, which no consumer gets: "${winner.via[at]}" comes first and matches.`,
    `Move "${conditions[at]}" before "${winner.via[at]}".`,
  );
}

/** Whether some subpath of `exports` leads to a file, under any conditions. */
function isExported(pkg: PackageJson, file: string): boolean {
  const map = subpathMap(pkg, 'exports') ?? { '.': pkg.exports };
  return Object.entries(map).some(([key, value]) =>
    pathsIn(value).some((written) => {
      const star = key.includes('*') ? starIn(normalizePath(written), file) : undefined;
      if (star === undefined) return normalizePath(written) === file;
      // A closer key may take the subpath away.
      const probe = { exports: { ...map, [key]: written } };
      return subpathTargets(probe, fill(key, star), [])[0]?.key === key;
    }),
  );
}

/** A built stylesheet that `exports` keeps consumers from importing. */
export function hiddenStylesheet(pkg: PackageJson, file: string): Warning | undefined {
  if (pkg.exports === undefined || pkg.exports === null || isExported(pkg, file)) return undefined;
  const map = subpathMap(pkg, 'exports');
  const short = `./${file.slice(file.indexOf('/') + 1)}`;
  const key = map && Object.hasOwn(map, short) ? `./${file}` : short;
  const line = `${JSON.stringify(key)}: ${JSON.stringify(`./${file}`)}`;
  return warning(
    `exports hides ${file}, so consumers cannot import the styles.`,
    `${map ? 'Add this line to "exports"' : 'Put the present value of "exports" under ".", and add this line beside it'}:\n  ${line}`,
  );
}

/** Whether `files` lets a file into the tarball. In doubt it does: `tsx-pack check` asks npm's own library. */
function isListed({ files }: PackageJson, file: string): boolean {
  if (!Array.isArray(files) || /^(package\.json|(readme|licen[cs]e|copying)(\.[^/]*)?)$/i.test(file)) return true;
  return files.some((written) => {
    if (typeof written !== 'string' || written.startsWith('!')) return false;
    const entry = normalizePath(written)
      .replace(/^\/|\/$/g, '')
      .toLowerCase();
    const [fixed = ''] = entry.split(/[*?[{(!+@]/);
    const name = file.toLowerCase();
    return fixed === entry
      ? entry === '.' || `/${name}/`.includes(`/${entry}/`)
      : name.startsWith(fixed) || path.posix.basename(name).startsWith(fixed);
  });
}

/** The `!dist/a.js` in `files` that takes a file or its folder out again. Only a plain path at the list's end is sure to. */
function exclusionOf({ files }: PackageJson, file: string): string | undefined {
  const entries = Array.isArray(files) ? files.map(String) : [];
  return entries
    .slice(entries.findLastIndex((one) => !one.startsWith('!')) + 1)
    .find((one) => `${file}/`.startsWith(`${normalizePath(one.slice(1)).replace(/^\/|\/$/g, '')}/`));
}

/** A file that `files` keeps out of the tarball. */
export function unlisted(pkg: PackageJson, { field, path: file }: Target, isBuilt: boolean): Warning | undefined {
  const isPackedElsewhere = isRecord(pkg.publishConfig) && pkg.publishConfig.directory !== undefined;
  // npm packs these whatever `files` says, but not the chunks and switched files that a built one needs.
  const isAlwaysPacked =
    !isBuilt &&
    [pkg.main, pkg.browser, ...pathsIn(pkg.bin)].some((one) => typeof one === 'string' && normalizePath(one) === file);
  if (pkg.private === true || isPackedElsewhere || isAlwaysPacked || file.includes('*')) return undefined;
  const exclusion = exclusionOf(pkg, file);
  if (!exclusion && isListed(pkg, file)) return undefined;
  const remedy = exclusion ? `Remove "${exclusion}" from "files".` : `Add "${file.split('/')[0]}" to "files".`;
  return warning(`${field} names ${file}, which "files" leaves out.`, remedy);
}

/** A key of the `browser` map that consumers' bundlers never meet, since the build has bundled that module. */
export function uselessReplacements(pkg: PackageJson, isBundled: (file: string) => boolean): Warning[] {
  return Object.keys(isRecord(pkg.browser) ? pkg.browser : {})
    .filter((key) => key.startsWith('./') && isBundled(normalizePath(key)))
    .map((key) =>
      warning(
        `${member('browser', key)} has no effect, as no output is at ${normalizePath(key)}.`,
        'Replace a built file there, or choose the module with a "browser" condition in "imports".',
      ),
    );
}
