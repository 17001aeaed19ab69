import { realpathSync } from 'node:fs';
import path from 'node:path';
import { aliasFor } from '../../../stages/bundle/job/externals';
import { isInstalled } from '../../../base/file-kinds';
import { splitQuery } from '../../../base/imported-files';
import { isFile } from '../../../base/paths';
import { isRuntimeDependency } from '../../../stages/project/package-json';
import { isRelative, resolveImport } from '../../../stages/project/resolve';
import { readBuiltRun } from './run-settings';
import { isBuilt, type Setup } from './setup';

/** A file, or a specifier for the test runner to look up, as if `importer` had written it. */
export type Resolution = { file: string } | { specifier: string; importer: string };

/** Compiled code imports its helpers from our `tslib`, as in the build. */
function usesOwnTslib({ project: { pkg, tsconfig } }: Setup): boolean {
  return !(isRuntimeDependency(pkg, 'tslib') && tsconfig.compilerOptions.importHelpers);
}

/** What an import means in the build. A query is left off. */
export function resolveInTest(setup: Setup, written: string, importer: string): Resolution {
  const { project } = setup;
  const { file: request, query } = splitQuery(written);
  const exact = path.resolve(path.dirname(importer), request);
  // The text of `./a.js` is that of this very file, though `a.ts` stands beside it.
  if (query && isRelative(request) && isFile(exact)) return { file: realpathSync(exact) };
  const aliased = aliasFor(setup, request, importer);
  if (isInstalled(project.root, importer)) {
    // Testing Library has to render with the same `react` as the project.
    const follows = aliased && !isRelative(aliased);
    return follows
      ? { specifier: aliased, importer: path.join(project.root, 'package.json') }
      : { specifier: request, importer };
  }
  if (request === 'tslib' && usesOwnTslib(setup)) return { file: require.resolve('tslib') };
  if (isRelative(request) && isBuilt(setup, exact) && isFile(exact)) return { file: exact };
  // A built file that still imports `#place` means another built file.
  if (request.startsWith('#') && isBuilt(setup, importer)) return { specifier: request, importer };

  const env = readBuiltRun()?.variant.env ?? (process.env.NODE_ENV === 'production' ? 'production' : 'development');
  const specifier = aliased ?? request;
  const target = resolveImport(project, specifier, importer, {
    conditions: [setup.target, env],
    subpaths: setup.subpaths,
  });
  return target && path.isAbsolute(target)
    ? { file: realpathSync(target) }
    : { specifier: target ?? specifier, importer };
}

/** With `--dist`, an entry is its built file. */
export function fileToLoad(file: string): string {
  return readBuiltRun()?.variant.files[path.normalize(file)] ?? file;
}
