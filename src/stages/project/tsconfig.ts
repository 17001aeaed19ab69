import { realpathSync } from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { UserError } from '../../base/errors';
import { optionOf } from './options/defaults';
import { toList } from './options/specs/spec';
import { isFile, isFolder, isWithin, relativeTo, toPosix } from '../../base/paths';
import { isRecord, readJson } from '../../base/read-text';
import { findInstalled, packageNameOf, readManifest } from './package-json';
import type { CompilerOptions, Tsconfig } from './types';

const PATH_OPTIONS = ['baseUrl', 'rootDir', 'outDir', 'declarationDir', 'rootDirs', 'typeRoots'];
const CASELESS_OPTIONS = ['target', 'module', 'moduleResolution', 'jsx'];
const LISTS = ['files', 'include', 'exclude'] as const;

interface Layer extends Pick<Tsconfig, 'compilerOptions' | (typeof LISTS)[number]> {
  /** The folder of the config that set `paths`. */
  pathsBase?: string;
}

interface Reading {
  root: string;
  /** The folder of the config that was asked for: what `${configDir}` means. */
  configDir: string;
  inputs: string[];
}

const isStrings = (value: unknown): value is string[] =>
  Array.isArray(value) && value.every((s) => typeof s === 'string');

function absolute(base: string, value: string, { configDir }: Reading): string {
  return toPosix(path.resolve(base, value.replace(/^\$\{configDir\}/, () => configDir).replaceAll('\\', '/')));
}

function findExtended(specifier: string, from: string): string | undefined {
  const inFolder = (target: string): string[] => [target, `${target}.json`, path.join(target, 'tsconfig.json')];
  if (/^\.{1,2}([\\/]|$)/.test(specifier) || path.isAbsolute(specifier)) {
    return inFolder(path.resolve(path.dirname(from), specifier.replaceAll('\\', '/'))).find(isFile);
  }
  const name = packageNameOf(specifier);
  const folder = findInstalled(path.dirname(from), name);
  if (!folder) return undefined;
  const { tsconfig, exports } = readManifest(folder);
  const subpath = specifier === name && typeof tsconfig === 'string' ? tsconfig : specifier.slice(name.length);
  const candidates = inFolder(path.join(folder, subpath));
  try {
    if (exports) candidates.unshift(createRequire(from).resolve(specifier));
  } catch {
    // `exports` does not list it; the plain paths remain.
  }
  const found = candidates.find((file) => file.endsWith('.json') && isFile(file));
  return found && realpathSync(found);
}

function merge(base: Layer, over: Layer): Layer {
  return { ...base, ...over, compilerOptions: { ...base.compilerOptions, ...over.compilerOptions } };
}

function readLayer(file: string, reading: Reading, chain: string[]): Layer & { raw: Record<string, unknown> } {
  const where = relativeTo(reading.root, file);
  if (chain.includes(file)) throw new UserError(where, '"extends" leads back to this file.', 'Break the circle.');
  reading.inputs.push(file);
  const raw = readJson(reading.root, file, { comments: true });
  const wrong = (key: string, shape: string): UserError =>
    new UserError(where, `${key} is not ${shape}.`, `Make it ${shape}.`);
  if (!isRecord(raw)) throw wrong('the content', 'an object');
  if (!isRecord(raw.compilerOptions ?? {})) throw wrong('"compilerOptions"', 'an object');

  const folder = path.dirname(file);
  const options: CompilerOptions = { ...(raw.compilerOptions as CompilerOptions) };
  const own: Layer = { compilerOptions: options };
  for (const [key, value] of Object.entries(options)) {
    if (value === null) options[key] = undefined;
    else if (PATH_OPTIONS.includes(key) && isStrings(value))
      options[key] = value.map((one) => absolute(folder, one, reading));
    else if (PATH_OPTIONS.includes(key) || CASELESS_OPTIONS.includes(key)) {
      if (typeof value !== 'string')
        throw wrong(`"${key}"`, /(Dirs|Roots)$/.test(key) ? 'a list of strings' : 'a string');
      options[key] = PATH_OPTIONS.includes(key) ? absolute(folder, value, reading) : value.toLowerCase();
    }
  }
  if (options.paths) {
    if (!isRecord(options.paths) || !Object.values(options.paths).every(isStrings))
      throw wrong('"paths"', 'a map of lists');
    own.pathsBase = folder;
  }
  for (const key of LISTS) {
    const value = raw[key] ?? undefined;
    if (value !== undefined && !isStrings(value)) throw wrong(`"${key}"`, 'a list of strings');
    if (value) own[key] = value.map((one) => absolute(folder, one, reading));
  }

  const parents = toList(raw.extends ?? undefined);
  if (!isStrings(parents)) throw wrong('"extends"', 'a string or a list of strings');
  const layers = parents.map((specifier) => {
    const parent = findExtended(specifier, file);
    if (parent) return readLayer(parent, reading, [...chain, file]);
    throw new UserError(
      where,
      `extends "${specifier}", which was not found.`,
      'Mend the path, or install that package.',
    );
  });
  return { ...[...layers, own].reduce(merge), raw };
}

function readConfigFile(root: string, file: string, inputs: string[]): Tsconfig {
  const reading: Reading = { root, configDir: path.dirname(file), inputs };
  const { raw, pathsBase = root, ...layer } = readLayer(file, reading, []);
  const options = layer.compilerOptions;
  options.paths &&= Object.fromEntries(
    Object.entries(options.paths).map(([key, targets]) => [
      key,
      targets.map((target) => absolute(options.baseUrl ?? pathsBase, target, reading)),
    ]),
  );
  const references = toList(raw.references)
    .flatMap((one) => (isRecord(one) && typeof one.path === 'string' ? path.resolve(reading.configDir, one.path) : []))
    .map((target) => (isFolder(target) ? path.join(target, 'tsconfig.json') : target));

  // A solution-style config compiles nothing itself. The library's options are in the part that covers src/.
  if (layer.files?.length === 0 && !layer.include?.length) {
    const src = path.join(root, 'src');
    const covers = (pattern: string): boolean =>
      isWithin(src, pattern) || isWithin(pattern.replace(/\/[^/]*\*.*/, ''), src);
    const part = references
      .filter(
        (one) => isWithin(root, one) && isFile(one) && !inputs.includes(one) && !/spec|test/.test(path.basename(one)),
      )
      .map((one) => readConfigFile(root, one, inputs))
      .find((config) => (config.include ?? config.files ?? [path.dirname(config.file ?? root)]).some(covers));
    if (part) return part;
  }
  return { ...layer, file, references: references.map((one) => path.dirname(one)) };
}

/** Reads the tsconfig as `tsc` does, and adds each file that it read or looked for to `inputs`. */
export function readTsconfig(root: string, named: string | undefined, inputs: string[]): Tsconfig {
  const target = path.resolve(root, optionOf({ tsconfig: named }, 'tsconfig'));
  const file = isFolder(target) ? path.join(target, 'tsconfig.json') : target;
  if (isFile(file)) return readConfigFile(root, file, inputs);
  inputs.push(file);
  if (named !== undefined)
    throw new UserError(relativeTo(root, file), 'not found.', 'Mend the "tsconfig" option or flag.');
  const jsconfig = path.join(root, 'jsconfig.json');
  if (isFile(jsconfig)) return readConfigFile(root, jsconfig, inputs);
  inputs.push(jsconfig);
  return { compilerOptions: {}, references: [] };
}
