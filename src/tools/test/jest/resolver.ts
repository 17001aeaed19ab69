import path from 'node:path';
import { isInstalled } from '../../../base/file-kinds';
import { ownPath } from '../../../base/installation';
import { isWithin } from '../../../base/paths';
import { splitQuery } from '../../../base/imported-files';
import { fileToLoad, resolveInTest } from '../settings/resolve';
import { setupOrError } from '../settings/setup';
import { textModule } from '../settings/text-module';

interface ResolverOptions {
  basedir: string;
  rootDir?: string;
  conditions?: string[];
  mainFields?: string[];
  defaultResolver(request: string, options: ResolverOptions): string;
}

const JEST_ITSELF = /[\\/]node_modules[\\/](@jest[\\/]|jest-|expect[\\/]|pretty-format[\\/])/;

/** As Jest does, but a package that can only be imported is found too: the transformer makes CommonJS of it. */
function resolvePackage(request: string, options: ResolverOptions): string {
  try {
    return options.defaultResolver(request, options);
  } catch (error) {
    const conditions = [...(options.conditions ?? ['node', 'default']), 'module-sync', 'import'];
    try {
      return options.defaultResolver(request, { ...options, conditions, mainFields: ['module', 'main'] });
    } catch {
      throw error;
    }
  }
}

/** Jest's own copy of the package. Our stand-in asks for it after Jest has. */
let snapshotUtils: string | undefined;

function resolveSnapshotUtils(request: string, options: ResolverOptions): string {
  if (snapshotUtils && options.basedir === __dirname) return snapshotUtils;
  snapshotUtils = options.defaultResolver(request, options);
  return require.resolve('./snapshot-utils');
}

/** Finds modules as the build does. With `--dist`, an entry is its built file. */
export = function resolve(request: string, options: ResolverOptions): string {
  const { rootDir, basedir } = options;
  if (request === '@jest/snapshot-utils') return resolveSnapshotUtils(request, options);
  // Jest gives no `rootDir` when it looks for what its config names.
  if (rootDir === undefined || isWithin(ownPath('dist'), basedir)) return options.defaultResolver(request, options);
  const setup = setupOrError(rootDir);
  // Jest would hide the error behind a module not found. The transformer shows it.
  if (setup instanceof Error) return options.defaultResolver(request, options);
  const importer = path.join(basedir, 'file');
  // No alias applies to Jest's own imports.
  if (JEST_ITSELF.test(importer) && isInstalled(setup.project.root, importer)) return resolvePackage(request, options);
  const found = resolveInTest(setup, request, importer);
  const file =
    'file' in found
      ? found.file
      : resolvePackage(found.specifier, { ...options, basedir: path.dirname(found.importer) });
  const { query } = splitQuery(request);
  return query && query !== 'module' ? textModule(setup.project.root, file, query) : fileToLoad(file);
};
