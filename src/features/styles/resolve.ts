import { realpathSync } from 'node:fs';
import path from 'node:path';
import type { BuildContext, JobContext } from '../../stages/bundle/job/context';
import { aliasFor } from '../../stages/bundle/job/externals';
import { packageNameOf, readManifest } from '../../stages/project/package-json';
import { isRelative, resolveImport } from '../../stages/project/resolve';
import { subpathTargets } from '../../stages/project/subpaths';
import { ancestors } from '../../base/paths';

/** How one language completes what `@import` and the like leave out. */
export interface Dialect {
  /** The paths that a specifier may stand for, best first. */
  variants(specifier: string): string[];
  /** The package.json fields and `exports` conditions that name its files. */
  fields: string[];
}

const EXACT: Dialect = { variants: (specifier) => [specifier], fields: ['style'] };

function inPackage(context: BuildContext, specifier: string, from: string, dialect: Dialect): string | undefined {
  const name = packageNameOf(specifier);
  const folder = [...ancestors(path.dirname(from)), ...ancestors(context.project.root)]
    .map((above) => path.join(above, 'node_modules', name))
    .find((one) => context.exists(path.join(one, 'package.json')));
  if (!folder) return undefined;
  context.addInput(path.join(folder, 'package.json'));
  const manifest = readManifest(folder);
  const subpath = `.${specifier.slice(name.length)}`;
  const found = [
    // A stylesheet's own conditions win, wherever the package lists them.
    ...[...dialect.fields, 'import']
      .flatMap((condition) =>
        subpathTargets(manifest, subpath, [condition]).filter(
          ({ via }) => condition === 'import' || via.includes(condition),
        ),
      )
      .map(({ target }) => target),
    ...(subpath === '.' ? [...dialect.fields, 'main'].map((field) => manifest[field]) : []),
    subpath === '.' ? 'index' : subpath,
  ]
    .filter(
      (target): target is string => typeof target === 'string' && (dialect === EXACT || !/\.[cm]?js$/.test(target)),
    )
    .flatMap((target) => dialect.variants(path.join(folder, target)))
    .find(context.exists);
  return found && realpathSync(found);
}

/**
 * The file that `@import`, `composes` or `url()` in the file `from` means: one beside it, one that `alias`, tsconfig
 * `paths` or package `imports` leads to, or one in a package. A leading `~` is webpack's way to say the last.
 */
export function resolveReference(
  context: BuildContext,
  specifier: string,
  from: string,
  dialect: Dialect = EXACT,
): string | undefined {
  const { project, exists } = context;
  const beside = (target: string): string | undefined =>
    dialect.variants(path.resolve(path.dirname(from), target)).find(exists);
  const near = beside(specifier);
  if (near || isRelative(specifier) || path.isAbsolute(specifier)) return near;
  const bare = specifier.replace(/^~(?!\/)/, '');
  const target = aliasFor(context as JobContext, bare) ?? bare;
  if (path.isAbsolute(target)) return beside(target);
  const mapped = [...new Set([specifier, target])]
    .flatMap(dialect.variants)
    .map((variant) => resolveImport(project, variant, from, { conditions: dialect.fields, exists }))
    .find((file) => file && path.isAbsolute(file) && (dialect === EXACT || !/\.([cm]?[jt]sx?|json)$/.test(file)));
  return mapped ?? inPackage(context, target, from, dialect);
}

/** A dialect that may leave out its extension, or name a folder with an index. */
export function withExtensions(extensions: string[], fields: string[], { partials = false } = {}): Dialect {
  const forms = (file: string): string[] => (partials ? [file, file.replace(/[^/\\]*$/, '_$&')] : [file]);
  return {
    fields,
    variants: (specifier) =>
      extensions.includes(path.extname(specifier))
        ? forms(specifier)
        : [specifier, `${specifier}${path.isAbsolute(specifier) ? path.sep : '/'}index`].flatMap((base) =>
            extensions.flatMap((extension) => forms(base + extension)),
          ),
  };
}
