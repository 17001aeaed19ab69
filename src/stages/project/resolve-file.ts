import path from 'node:path';
import { isDeclaration, isJavaScript, isTypeScript } from '../../base/file-kinds';
import { isImportedFile } from '../../base/imported-files';
import { isFile } from '../../base/paths';
import { readManifest } from './package-json';
import { inTrueCase } from './true-case';

// Which file a path means. TypeScript's order decides, so that the bundle holds the file that was type-checked.

export interface FileRules {
  /** Give what describes the module: a hand-written declaration, rather than the JavaScript beside it. */
  types?: boolean;
  /** Replaces the file system, to cache or record look-ups. Every path that is tried goes through it. */
  exists?: (file: string) => boolean;
  /** The tsconfig's `moduleSuffixes`. */
  suffixes?: readonly string[];
  /** As under `moduleResolution: node10`: TypeScript in any place wins over JavaScript in an earlier one. */
  typeScriptFirst?: boolean;
  /** Whether the compiler checks JavaScript too. Where it does not, Node's order holds among such files. */
  allowJs?: boolean;
  /** The project's folder. Its package.json names outputs, so an import of the folder does not follow it. */
  root?: string;
  /** Told of a file that was found only because the disk ignores case. */
  onOtherCase?: (file: string) => void;
}

/** An absolute path that an import may mean. With a slash at its end it is only a folder. */
export interface Place {
  path: string;
  /** The file of that very name goes first, as for a target of `paths` that has an extension. */
  isExact?: boolean;
  /** It cannot be a folder, as for a target of `imports` that has an extension. */
  isFile?: boolean;
}

interface Candidate {
  file: string;
  /** TypeScript does not look for it, but Node or a bundler does. */
  isExtra?: boolean;
  /** See `Place.isExact`. */
  isExact?: boolean;
}

const USUAL = ['.ts', '.tsx', '.d.ts', '.js', '.jsx'];
const WITH_JSX = ['.tsx', '.ts', '.d.ts', '.jsx', '.js'];
const MODULE = ['.mts', '.d.mts', '.mjs'];
const COMMONJS = ['.cts', '.d.cts', '.cjs'];

/** What TypeScript tries in place of the extension that an import has. */
const IN_PLACE_OF: Record<string, string[]> = {
  ...Object.fromEntries(['.js', '.ts', '.d.ts'].map((extension) => [extension, USUAL])),
  ...Object.fromEntries(['.jsx', '.tsx'].map((extension) => [extension, WITH_JSX])),
  ...Object.fromEntries(MODULE.map((extension) => [extension, MODULE])),
  ...Object.fromEntries(COMMONJS.map((extension) => [extension, COMMONJS])),
  '.json': ['.d.json.ts', '.json'],
};
const NEVER_ADDED_BY_TYPESCRIPT = ['.mts', '.mjs', '.cts', '.cjs', '.json'];

function extensionOf(file: string): string {
  return /\.d\.[cm]?ts$/.exec(file)?.[0] ?? path.extname(file);
}

/** Whether a path ends as TypeScript, JavaScript or JSON does. */
export function hasKnownExtension(file: string): boolean {
  return Object.hasOwn(IN_PLACE_OF, extensionOf(file));
}

/** The TypeScript files and declarations that a path may stand for, best first. */
export function typeScriptFor(target: string): string[] {
  const isTyped = (file: string): boolean => isTypeScript(file) || isDeclaration(file);
  if (isTyped(target)) return [];
  const extension = extensionOf(target);
  const stem = target.slice(0, target.length - extension.length);
  const added = [target, path.join(target, 'index')].flatMap((base) =>
    [...USUAL, '.mts', '.cts'].map((one) => base + one),
  );
  return (IN_PLACE_OF[extension]?.map((one) => stem + one) ?? added).filter(isTyped);
}

function withSuffixes(file: string, { suffixes }: FileRules): Candidate[] {
  if (!suffixes?.length) return [{ file }];
  const extension = extensionOf(file);
  return suffixes.map((suffix) => ({ file: file.slice(0, -extension.length) + suffix + extension }));
}

/** One at a time, since the first is nearly always the one. */
function* asFile(target: string, rules: FileRules): Generator<Candidate> {
  const extension = extensionOf(target);
  const stem = target.slice(0, target.length - extension.length);
  const replaced = extension ? (IN_PLACE_OF[extension] ?? [`.d${extension}.ts`]) : [];
  for (const one of replaced) yield* withSuffixes(stem + one, rules);
  for (const one of USUAL.slice(0, 3)) yield* withSuffixes(target + one, rules);
  if (extension) yield { file: target, isExtra: true };
  for (const one of USUAL.slice(3)) yield* withSuffixes(target + one, rules);
  for (const one of NEVER_ADDED_BY_TYPESCRIPT) yield { file: target + one, isExtra: true };
}

/** The files that a folder's own package.json names: what TypeScript takes, then the code that it may describe. */
function namedByManifest(folder: string, rules: FileRules): Candidate[] {
  const { exists = isFile, root } = rules;
  if (folder === root || !exists(path.join(folder, 'package.json'))) return [];
  const { typings, types, module, main } = readManifest(folder);
  return [typings ?? types, rules.types ? undefined : module, main].flatMap((field) => {
    if (typeof field !== 'string' || !field) return [];
    const target = path.resolve(folder, field);
    const itself = isTypeScript(target) || isDeclaration(target) ? [{ file: target }] : [];
    return [...itself, ...asFile(target, rules), ...asFile(path.join(target, 'index'), rules)];
  });
}

function* candidatesIn(places: readonly Place[], rules: FileRules): Generator<Candidate> {
  for (const place of places) {
    const target = path.resolve(place.path);
    if (place.isExact) yield* withSuffixes(target, rules).map((one) => ({ ...one, isExact: true }));
    if (!/[\\/]$/.test(place.path)) yield* asFile(target, rules);
    if (place.isFile) continue;
    yield* namedByManifest(target, rules);
    yield* asFile(path.join(target, 'index'), rules);
  }
}

function choose(places: readonly Place[], rules: FileRules): string | undefined {
  const { types, exists = isFile } = rules;
  const first = (fits: (candidate: Candidate) => boolean): string | undefined => {
    for (const candidate of candidatesIn(places, rules))
      if (fits(candidate) && exists(candidate.file)) return candidate.file;
    return undefined;
  };
  // `a.css` is the stylesheet, whatever stands beside it. A wrapper such as `a.css.ts` has to be able to import it.
  const imported = types
    ? undefined
    : places.find((place) => isImportedFile(place.path) && exists(path.resolve(place.path)));
  if (imported) return path.resolve(imported.path);

  const checked =
    (rules.typeScriptFirst
      ? first(({ file, isExtra, isExact = false }) => isExact || (!isExtra && /\.[cm]?tsx?$/.test(file)))
      : undefined) ?? first(({ isExtra }) => !isExtra);
  if (checked === undefined) return first(() => true);
  if (types) return checked;
  if (isJavaScript(checked) && !rules.allowJs) return first(({ file }) => !isDeclaration(file));
  if (!isDeclaration(checked)) return checked;
  // A declaration describes the code that would have been found after it.
  let isPast = false;
  return first(({ file }) => (isPast ||= file === checked) && !isDeclaration(file)) ?? checked;
}

/** The file that the first of some places holds. It is a declaration only with `types`, or when nothing else is there. */
export function findFile(places: readonly Place[], rules: FileRules = {}): string | undefined {
  const found = choose(places, rules);
  const file = found && inTrueCase(found, rules.root);
  if (file && file !== found) rules.onOtherCase?.(file);
  return file;
}
