import type { Diagnostic } from '../../base/errors';
import { isInstalled, isJavaScript } from '../../base/file-kinds';
import { isWithin } from '../../base/paths';
import type { Project } from '../project';
import { yearOf } from '../project/compiler-defaults';
import { withHints } from './hints';

/** Errors that only the build's own changes to the options can cause. */
const OUR_OWN = new Set([
  // tslib is missing or old: we inline our copy.
  2343, 2354, 2807,
  // `.ts` imports need `noEmit`, or cannot be rewritten: Rollup links them.
  5096, 2876, 2877, 2878,
  // An option is deprecated or gone.
  5101, 5102, 5107, 5108,
  // Under `verbatimModuleSyntax` or `isolatedModules`, ESM syntax in a file of a CommonJS package.
  1286, 1287, 1293, 1295,
]);

/** A regular expression needs a later target than the one that we emit for. The compiler leaves it as it is. */
const NEWER_REGEXP = new Set([1501, 18062, 18063]);

/** The errors that are the user's to mend, once each and in order. */
export function relevantDiagnostics(project: Project, configFile: string, all: readonly Diagnostic[]): Diagnostic[] {
  const { root, tsconfig } = project;
  const { checkJs, target } = tsconfig.compilerOptions;
  const others = tsconfig.references.filter((folder) => !isWithin(folder, root));
  const isRelevant = ({ code, file }: Diagnostic): boolean => {
    if (OUR_OWN.has(code) || (NEWER_REGEXP.has(code) && (yearOf(target) ?? Infinity) > 2022)) return false;
    if (!file || file === configFile) return true;
    // Flow types are syntax errors to TypeScript. Babel or Rollup reports the real ones.
    if (isJavaScript(file) && !checkJs && (code < 2000 || (code >= 8000 && code < 9000))) return false;
    // Other projects are checked by their own builds, under their own options.
    return !isInstalled(root, file) && !others.some((folder) => isWithin(folder, file));
  };
  const unique = new Map(all.filter(isRelevant).map((one) => [JSON.stringify(one), { file: configFile, ...one }]));
  const sorted = [...unique.values()].sort(
    (a, b) => a.file.localeCompare(b.file) || (a.line ?? 0) - (b.line ?? 0) || (a.column ?? 0) - (b.column ?? 0),
  );
  return withHints(project, sorted);
}
