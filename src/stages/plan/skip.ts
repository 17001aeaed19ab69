import { UserError } from '../../base/errors';
import { isDeclaration } from '../../base/file-kinds';
import { suggest } from '../../base/nearest';
import { FORMAT_NAMES, type FormatName } from '../project/options/specs/per-output';
import { toList } from '../project/options/specs/spec';
import { relativeTo } from '../../base/paths';
import type { Project } from '../project';
import { starIn } from '../project/subpaths';
import { FILE_FIELDS, normalizePath, readTargets, type Target } from './targets';

/** The `skip` option. */
export interface Skip {
  has(word: string): boolean;
  keepsTarget(target: Target): boolean;
  keepsFormat(format: FormatName): boolean;
  keepsFile(file: string): boolean;
}

const WORDS = [...FORMAT_NAMES, 'es', ...FILE_FIELDS, 'exports', 'imports', 'bin', 'development', 'production'];

function refuseUnknown({ pkg }: Project, words: readonly string[]): void {
  const unknown = words.filter((word) => !WORDS.includes(word) && !/[./#]/.test(word));
  if (unknown.length === 0) return;
  const own = new Set(readTargets(pkg).flatMap((target) => [target.key, target.path, ...target.conditions]));
  const stray = unknown.find((word) => !own.has(word));
  if (stray === undefined) return;
  const remedy = suggest(stray, [...WORDS, ...own]);
  throw new UserError('--skip', `${stray} is no format, field, condition, subpath or path.`, remedy);
}

export function readSkip(project: Project): Skip {
  const written = toList(project.options.skip);
  refuseUnknown(project, written);
  const words = new Set(written.map((word) => (word === 'es' ? 'esm' : word)));
  const paths = new Set(written.map(normalizePath));
  const patterns = [...words].filter((word) => word.includes('*'));
  const matches = (text: string): boolean => patterns.some((pattern) => starIn(pattern, text) !== undefined);
  const skipsPath = (file: string): boolean => paths.has(file) || matches(file) || matches(`./${file}`);
  return {
    has: (word) => words.has(word),
    keepsTarget: ({ origin, key, conditions, path: file }) =>
      words.size === 0 ||
      !(
        [origin, key, ...conditions].some((word) => words.has(word)) ||
        (words.has('types') && isDeclaration(file)) ||
        matches(key) ||
        skipsPath(file)
      ),
    keepsFormat: (format) => !words.has(format),
    keepsFile: (file) => words.size === 0 || !skipsPath(relativeTo(project.root, file)),
  };
}
