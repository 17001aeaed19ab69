import { realpathSync } from 'node:fs';
import path from 'node:path';
import { aliasFor } from '../../../stages/bundle/job/externals';
import { isInstalled } from '../../../base/file-kinds';
import { ownPath } from '../../../base/installation';
import { isFile, isWithin } from '../../../base/paths';
import { isRuntimeDependency } from '../../../stages/project/package-json';
import { isRelative, resolveImport } from '../../../stages/project/resolve';
import { splitQuery } from '../../../base/imported-files';
import { readBuiltRun } from '../settings/run-settings';
import { isBuilt, setupOrError, type Setup } from '../settings/setup';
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

/** Compiled code imports its helpers from our `tslib`, as in the build. */
function usesOwnTslib({ project: { pkg, tsconfig } }: Setup): boolean {
  return !(isRuntimeDependency(pkg, 'tslib') && tsconfig.compilerOptions.importHelpers);
}

function resolveCode(setup: Setup, request: string, options: ResolverOptions): string {
  const { project } = setup;
  const importer = path.join(options.basedir, 'file');
  const aliased = aliasFor(setup, request, importer);
  if (isInstalled(project.root, importer)) {
    // Testing Library has to render with the same `react` as the project.
    const follows = aliased && !isRelative(aliased) && !JEST_ITSELF.test(importer);
    return follows ? resolvePackage(aliased, { ...options, basedir: project.root }) : resolvePackage(request, options);
  }
  if (request === 'tslib' && usesOwnTslib(setup)) return require.resolve('tslib');
  const exact = path.resolve(options.basedir, request);
  if (isRelative(request) && isBuilt(setup, exact) && isFile(exact)) return exact;
  // A built file that still imports `#place` means another built file.
  if (request.startsWith('#') && isBuilt(setup, importer)) return resolvePackage(request, options);

  const env = process.env.NODE_ENV === 'production' ? 'production' : 'development';
  const specifier = aliased ?? request;
  const target = resolveImport(project, specifier, importer, {
    conditions: [setup.target, env],
    subpaths: setup.subpaths,
  });
  return target && path.isAbsolute(target) ? realpathSync(target) : resolvePackage(target ?? specifier, options);
}

/** Finds modules as the build does. With `--dist`, an entry is its built file. */
export = function resolve(request: string, options: ResolverOptions): string {
  const { rootDir, basedir } = options;
  // Jest gives no `rootDir` when it looks for what its config names.
  if (rootDir === undefined || isWithin(ownPath('dist'), basedir)) return options.defaultResolver(request, options);
  const setup = setupOrError(rootDir);
  // Jest would hide the error behind a module not found. The transformer shows it.
  if (setup instanceof Error) return options.defaultResolver(request, options);
  const { file, query } = splitQuery(request);
  const exact = path.resolve(basedir, file);
  // The text of `./a.js` is that of this very file, though `a.ts` stands beside it.
  const found = query && isRelative(file) && isFile(exact) ? realpathSync(exact) : resolveCode(setup, file, options);
  if (query && query !== 'module') return textModule(setup.project.root, found, query);
  return readBuiltRun()?.variant.files[found] ?? found;
};
