import path from 'node:path';
import { UserError } from '../../base/errors';
import { isTestOrStory } from '../../base/file-kinds';
import { FORMAT_NAMES } from '../project/options/specs/per-output';
import { toList } from '../project/options/specs/spec';
import { isWithin, relativeTo } from '../../base/paths';
import type { Project } from '../project';
import { optionOf } from '../project/options/defaults';
import { publishedManifest } from '../project/published-manifest';
import { commonFolder } from './folders';
import { refuseTooMany } from './limits';
import { fileStem, withoutExtension } from './names';
import { isCode, namedSource, sourceAt } from './source-files';
import type { SourceTree } from './types';

/** Where a project keeps its sources and outputs. Every step of planning starts from this. */
export interface Layout {
  project: Project;
  tree: SourceTree;
  root: string;
  /** Whether Node reads a `.js` file as an ES module. */
  isModule: boolean;
  /** The `<name>` of `dist/<name>.esm.js`. */
  stem: string;
  outDir: string;
  sourceRoot: string;
  /** The sources that `--entry`, or else `source`, names. */
  given: string[];
}

const isFormat = (word: string): boolean => FORMAT_NAMES.some((name) => name === word);

/** In `--format cjs esm`, the last word is read as an entry. */
function strayFormat({ options }: Project, word: string): UserError {
  const formats = new Set([...toList(options.format), ...toList(options.entry).filter(isFormat)]);
  return new UserError(
    word,
    'is read as an entry, and there is no such file.',
    `Did you mean --format ${[...formats].join(',')}?`,
  );
}

function expandEntry(project: Project, tree: SourceTree, written: string, isFlag: boolean): string[] {
  const { root } = project;
  const named = namedSource(tree, path.resolve(root, written));
  if (named) return [named];
  if (isFlag && isFormat(written)) throw strayFormat(project, written);
  const isGlob = /[*?{[(]/.test(written);
  const matches = (isGlob ? tree.glob(written) : []).filter(
    (file) => isCode(file) && !isTestOrStory(relativeTo(root, file)),
  );
  if (matches.length > 0) return matches;
  const isOtherFile = !isGlob && tree.isFile(path.resolve(root, written));
  const problem = isGlob ? 'matches no source' : isOtherFile ? 'is not a source of code' : 'does not exist';
  throw new UserError(
    isFlag ? '--entry' : 'package.json',
    isFlag ? `${written} ${problem}.` : `source names ${written}, which ${problem}.`,
    `Name a TypeScript or JavaScript file, relative to package.json.${isGlob ? ' Globs skip tests and stories.' : ''}`,
  );
}

function givenEntries(project: Project, tree: SourceTree): string[] {
  const flags = toList(project.options.entry);
  const isFlag = flags.length > 0;
  const written: unknown[] = isFlag ? flags : toList(project.pkg.source || undefined);
  if (!written.every((one) => typeof one === 'string')) {
    const problem = `source cannot be ${JSON.stringify(project.pkg.source)}.`;
    throw new UserError('package.json', problem, 'Make it a path, or a list of paths.');
  }
  const entries = new Set(written.flatMap((one) => expandEntry(project, tree, one, isFlag)));
  refuseTooMany(entries.size, isFlag ? '--entry' : 'package.json', isFlag ? 'names' : 'source names');
  return [...entries];
}

function findSourceRoot({ root, options, tsconfig }: Project, tree: SourceTree, given: readonly string[]): string {
  const usual = path.join(root, 'src');
  const { rootDir } = tsconfig.compilerOptions;
  const declared = rootDir && rootDir !== root && isWithin(root, rootDir) ? rootDir : undefined;
  const main = options.entries?.['.'];
  const known = given.length > 0 || main === undefined ? given : [path.resolve(root, main)];
  if (known.length === 0) return declared && !sourceAt(tree, path.join(usual, 'index')) ? declared : usual;
  const holdsAll = (folder?: string): boolean => folder !== undefined && known.every((file) => isWithin(folder, file));
  return [usual, declared].find(holdsAll) ?? commonFolder(known);
}

export function readLayout(project: Project, tree: SourceTree): Layout {
  const { root, pkg, options } = project;
  const outDir = path.resolve(root, optionOf(options, 'outDir'));
  if (outDir !== root && isWithin(outDir, root))
    throw new UserError('--outDir', `${options.outDir} holds the project itself.`, 'Name a folder such as dist.');
  const given = givenEntries(project, tree);
  return {
    project,
    tree,
    root,
    outDir,
    given,
    isModule: publishedManifest(pkg).type === 'module',
    stem: fileStem(project),
    sourceRoot: findSourceRoot(project, tree, given),
  };
}

/** `x/y` for `src/x/y.ts`. */
export function nameOf({ sourceRoot }: Layout, source: string): string {
  return withoutExtension(isWithin(sourceRoot, source) ? relativeTo(sourceRoot, source) : path.basename(source));
}
