import { isBuiltin } from 'node:module';
import path from 'node:path';
import type { PluginContext } from 'rollup';
import { isJavaScript } from '../../../base/file-kinds';
import { readText } from '../../../base/read-text';
import { isRelative } from '../../project/resolve';
import type { BuildContext } from '../job/context';
import { importedFile, isEsModuleFile, requiredFile } from './package-files';
import { SourceReader, starredNames, type Source } from './reader';

/** Reads installed packages, as Node's `import` finds them. */
export function packageSources(rollup: PluginContext, context: BuildContext): SourceReader {
  return context.once(
    'package-sources',
    () =>
      new SourceReader({
        textOf(id) {
          if (!path.isAbsolute(id) || !isJavaScript(id) || !context.exists(id)) return undefined;
          context.addInput(id);
          return readText(id);
        },
        resolve: (specifier, importer) =>
          isRelative(specifier) || specifier.startsWith('#') || isBuiltin(specifier)
            ? requiredFile(importer, specifier)
            : importedFile(path.dirname(importer), specifier, context),
        parse: (code) => rollup.parse(code, { allowReturnOutsideFunction: true }),
      }),
  );
}

const ofNode = (id: string): string[] => Object.keys(process.getBuiltinModule(id) ?? {});

/** The names of an installed file, with those behind its `export *`. */
async function namesOfFile(reader: SourceReader, file: string): Promise<string[]> {
  const reached = await reader.reachedFrom(file, 'stars');
  return [...starredNames([await reader.source(file), ...reached.values()]), ...[...reached.keys()].flatMap(ofNode)];
}

/** The names that Node's `import` finds in a package, as it is installed now. */
export async function importedNames(
  rollup: PluginContext,
  context: BuildContext,
  specifier: string,
): Promise<string[]> {
  if (isBuiltin(specifier)) return ofNode(specifier);
  const file = context.once(`imported-file:${specifier}`, () => importedFile(context.project.root, specifier, context));
  if (!file) return [];
  return context.once(`imported-names:${file}`, () => namesOfFile(packageSources(rollup, context), file));
}

/**
 * The names that `export *` takes from an ES package or from one of Node's own, as they are installed now. Node's
 * `import` follows a CommonJS file's `export *` only into CommonJS, so for such a package there are none.
 */
export async function unfollowedNames(
  rollup: PluginContext,
  context: BuildContext,
  specifier: string,
): Promise<string[]> {
  const { root } = context.project;
  if (isBuiltin(specifier)) return ofNode(specifier);
  // This notes the package's manifest as an input.
  importedFile(root, specifier, context);
  const file = requiredFile(path.join(root, 'package.json'), specifier);
  return file && isEsModuleFile(file) ? namesOfFile(packageSources(rollup, context), file) : [];
}

/** The names of a package as `require` loads it now. Undefined if it is not installed, or none can be read from it. */
export async function requiredNames(
  rollup: PluginContext,
  context: BuildContext,
  specifier: string,
): Promise<string[] | undefined> {
  const { root } = context.project;
  // This notes the package's manifest as an input.
  importedFile(root, specifier, context);
  const files = new Set([requiredFile(path.join(root, 'package.json'), specifier)]);
  const reader = packageSources(rollup, context);
  const sources: Source[] = [];
  for (const file of files) {
    const source = file === undefined ? undefined : await reader.source(file);
    if (!source) return undefined;
    sources.push(source);
    const isImport = isEsModuleFile(source.id);
    for (const star of source.stars)
      files.add(isImport ? reader.resolve(star, source.id) : requiredFile(source.id, star));
  }
  const names = starredNames(sources);
  return names.length > 0 ? names : undefined;
}
