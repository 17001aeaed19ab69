import { realpathSync } from 'node:fs';
import path from 'node:path';
import type { BuildContext, JobContext } from '../../stages/bundle/job/context';
import { aliasFor } from '../../stages/bundle/job/externals';
import { findInstalled, packageNameOf, readManifest } from '../../stages/project/package-json';
import { isRelative, resolveImport } from '../../stages/project/resolve';
import { isRecord } from '../../base/read-text';

/** How one language completes what `@import` and the like leave out. */
export interface Dialect {
  /** The paths that a specifier may stand for, best first. */
  variants(specifier: string): string[];
  /** The package.json fields and `exports` conditions that name its files. */
  fields: string[];
}

const EXACT: Dialect = { variants: (specifier) => [specifier], fields: ['style'] };

function targetsOf(value: unknown, conditions: readonly string[]): string[] {
  if (typeof value === 'string') return [value];
  if (Array.isArray(value)) return value.flatMap((one) => targetsOf(one, conditions));
  return isRecord(value) ? conditions.flatMap((condition) => targetsOf(value[condition], conditions)) : [];
}

function exported(exports: unknown, subpath: string, conditions: readonly string[]): string[] {
  const hasSubpaths = isRecord(exports) && Object.keys(exports).some((key) => key.startsWith('.'));
  return Object.entries(hasSubpaths ? exports : { '.': exports })
    .sort(([a], [b]) => Number(a.includes('*')) - Number(b.includes('*')) || b.length - a.length)
    .flatMap(([key, value]) => {
      const [head = '', tail] = key.split('*');
      if (tail === undefined) return key === subpath ? targetsOf(value, conditions) : [];
      if (!subpath.startsWith(head) || !subpath.endsWith(tail)) return [];
      const star = subpath.slice(head.length, subpath.length - tail.length);
      return targetsOf(value, conditions).map((target) => target.replaceAll('*', () => star));
    });
}

function inPackage(context: BuildContext, specifier: string, from: string, dialect: Dialect): string | undefined {
  const name = packageNameOf(specifier);
  const folder = findInstalled(path.dirname(from), name) ?? findInstalled(context.project.root, name);
  if (!folder) return undefined;
  context.addInput(path.join(folder, 'package.json'));
  const manifest = readManifest(folder);
  const subpath = `.${specifier.slice(name.length)}`;
  const found = [
    ...exported(manifest.exports, subpath, [...dialect.fields, 'import', 'default']),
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
  if (near || isRelative(specifier)) return near;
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
