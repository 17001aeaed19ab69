import { isBuiltin } from 'node:module';
import path from 'node:path';
import { UserError, type Warning } from '../../base/errors';
import { isWithin, relativeTo } from '../../base/paths';
import type { Project } from '../project';
import { isRuntimeDependency } from '../project/package-json';
import { optionOf } from '../project/options/defaults';
import { planBuilds } from './builds';
import { Claims } from './claims';
import { planTypes } from './declarations';
import { defaultOutputs, namedEntries } from './default-outputs';
import { diskTree } from './disk-tree';
import { commonFolder } from './folders';
import { askedFormats } from './formats';
import { planJobs } from './jobs';
import { readLayout, type Layout } from './layout';
import { refuseTooMany } from './limits';
import { isBuildFolder } from './names';
import { planConsumers, planLoadedTogether, withConditions } from './output-conditions';
import { promisedOutputs, type Output } from './outputs';
import { readPromises, type Promises } from './promises';
import { readSkip } from './skip';
import { strayPaths } from './stray-paths';
import type { Plan, SourceTree } from './types';

export { diskTree, type Recorder } from './disk-tree';
export { plannedFiles, type PlannedFile } from './planned-files';

function isWorkspaceRoot({ root, project, tree }: Layout): boolean {
  // A lone package may have this file too, for pnpm's settings.
  const pnpm = path.join(root, 'pnpm-workspace.yaml');
  return Boolean(project.pkg.workspaces) || (tree.isFile(pnpm) && /^packages:/m.test(tree.read(pnpm)));
}

function nothingToBuild(layout: Layout, hasOutputs: boolean): UserError {
  const { root, sourceRoot } = layout;
  if (hasOutputs) return new UserError('--skip', 'leaves nothing to build.', 'Skip less, or add to --format.');
  const looked = ['ts', 'tsx', 'js', 'jsx', 'mts', 'mjs'].map((extension) =>
    relativeTo(root, path.join(sourceRoot, `index.${extension}`)),
  );
  const remedy = isWorkspaceRoot(layout)
    ? "This is the root of a workspace. Run tsx-pack in a package's folder, or name that folder with --cwd."
    : `Looked for ${looked.join(', ')}. Add one, set "source", or pass --entry.`;
  return new UserError('package.json', 'there is no entry.', remedy);
}

/** A package that puts all its files in `build` or `lib` gets its styles there too. */
function outDirOf({ root, outDir, sourceRoot, project }: Layout, outputs: readonly Output[]): string {
  const files = outputs.filter((one) => !one.executable).map(({ file }) => file);
  if (project.options.outDir !== undefined || files.length === 0) return outDir;
  const [top = ''] = relativeTo(root, commonFolder(files)).split('/');
  return isBuildFolder(top) && !isWithin(path.join(root, top), sourceRoot) ? path.join(root, top) : outDir;
}

function subpathsOf({ pkg }: Project, { subpaths, main }: Promises): Plan['subpaths'] {
  const { name } = pkg;
  // A package may wrap the dependency, or the built-in module, whose name it has.
  if (!name || isRuntimeDependency(pkg, name) || isBuiltin(name)) return {};
  const known = subpaths.size > 0 || main === undefined ? [...subpaths] : [['.', main] as const];
  return Object.fromEntries(known.map(([key, source]) => [name + key.slice(1), source]));
}

/** Everything that a build of the project will write. It knows of the disk only what `tree` tells. */
export function makePlan(project: Project, tree: SourceTree = diskTree(project.root)): Plan {
  const warnings: Warning[] = [...(project.warnings ?? [])];
  const warn = (warning: Warning): void => void warnings.push(warning);
  const layout = readLayout(project, tree);
  const skip = readSkip(project);
  const promises = readPromises(layout, skip, warn);
  const promised = promisedOutputs(layout, promises.code, warn);
  const entries = namedEntries(layout, promises, promised);
  const named = [...promised, ...defaultOutputs(layout, entries, promises, promised, skip)];
  const launched = promises.launched.filter(({ file }) => !named.some((output) => output.file === file));
  const possible = withConditions(layout, [...named, ...promisedOutputs(layout, launched, warn)]);
  const sources = new Set([...possible, ...promises.types].map(({ source }) => source));
  refuseTooMany(sources.size, 'package.json', 'names');

  const asked = askedFormats(project);
  const isSkipped = ({ format, file, env }: Output): boolean =>
    !skip.keepsFormat(format) || !skip.keepsFile(file) || (env !== undefined && skip.has(env));
  const outputs = possible.filter((output) => (asked?.includes(output.format) ?? true) && !isSkipped(output));
  const hasTypes = optionOf(project.options, 'types') && !skip.has('types');
  const types = hasTypes
    ? planTypes(layout, promises, entries, outputs).filter(({ file }) => skip.keepsFile(file))
    : [];
  if (outputs.length === 0 && types.length === 0)
    throw nothingToBuild(layout, project.options.skip !== undefined && (possible.length > 0 || Boolean(promises.main)));

  const claims = new Claims(project.root, sources);
  for (const claim of [...outputs, ...types]) claims.add(claim);
  const { builds, switches } = planBuilds(layout, outputs, promises.main, claims);
  // With `format` or `skip`, a map may well speak of a file that only the full build has.
  if (!asked && project.options.skip === undefined)
    warnings.push(...strayPaths(project, [...promises.code.map((one) => one.path), ...claims.paths()]));
  const made = new Set([...outputs, ...types].map(({ file }) => file));
  const jobs = planJobs(layout, builds, promises.main, warn);
  return {
    jobs,
    switches,
    types,
    outDir: outDirOf(layout, outputs),
    sourceRoot: layout.sourceRoot,
    subpaths: subpathsOf(project, promises),
    consumers: planConsumers(layout, outputs, promises.code, skip),
    loadedTogether: planLoadedTogether(layout, outputs, { jobs, switches }),
    leftOut: Object.fromEntries([
      ...promises.types.filter(({ file }) => !made.has(file)).map(({ file }) => [file, asked ? 'format' : 'skip']),
      ...promised.filter(({ file }) => !made.has(file)).map((one) => [one.file, isSkipped(one) ? 'skip' : 'format']),
    ]),
    warnings,
  };
}
