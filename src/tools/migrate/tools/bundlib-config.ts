import path from 'node:path';
import { parse } from 'yaml';
import { UserError, messageOf } from '../../../base/errors';
import { loadModule } from '../../../base/load';
import { isFile, relativeTo } from '../../../base/paths';
import type { Project } from '../../../stages/project';
import { isRecord, readJson, readText } from '../../../base/read-text';

export interface BundlibConfig {
  where: string;
  values: Record<string, unknown>;
  /** Undefined for the object in package.json, and where there is no config. */
  file?: string;
  isCode: boolean;
}

export type BuildName = 'main' | 'module' | 'browser' | 'bin' | 'types';

export const BUNDLIB_FILES = [
  ...['', '.json', '.yaml', '.yml', '.js'].map((extension) => `.bundlibrc${extension}`),
  ...['js', 'cjs', 'mjs', 'ts'].map((extension) => `bundlib.config.${extension}`),
];

const isCode = (file: string): boolean => /\.[cm]?[jt]s$/.test(file);

async function readValues(root: string, file: string): Promise<unknown> {
  if (isCode(file)) return (await loadModule(root, file)).value;
  if (file.endsWith('.json')) return readJson(root, file);
  try {
    return parse(readText(file)) ?? {};
  } catch (cause) {
    const problem = `is not valid YAML or JSON: ${messageOf(cause).split('\n')[0]}`;
    throw new UserError(relativeTo(root, file), problem, 'Mend the syntax there.');
  }
}

export async function readBundlibConfig({ root, pkg }: Project): Promise<BundlibConfig> {
  const field = pkg.bundlib ?? undefined;
  const file =
    typeof field === 'string'
      ? path.resolve(root, field)
      : field === undefined
        ? BUNDLIB_FILES.map((name) => path.join(root, name)).find(isFile)
        : undefined;
  if (file && !isFile(file))
    throw new UserError('package.json', `"bundlib" names ${String(field)}, which was not found.`, 'Mend the path.');
  const where = file ? relativeTo(root, file) : 'package.json: bundlib';
  const values = file ? await readValues(root, file) : (field ?? {});
  if (!isRecord(values)) throw new UserError(where, "is not an object of bundlib's options.", 'Mend it, or remove it.');
  const set = Object.entries(values).filter(([, value]) => value !== null && value !== undefined);
  return { where, values: Object.fromEntries(set), file, isCode: file !== undefined && isCode(file) };
}

const isBuildWord = (value: unknown): boolean => /^[!+-]?(main|module|browser|bin|types|api)$/.test(String(value));

/** What one of bundlib's selective options says of a build. A switch may also be a list of the builds that it is on for. */
export function selected(option: unknown, build: BuildName, isSwitch: boolean): unknown {
  const isInApi = build !== 'bin' && build !== 'types';
  if (isRecord(option)) return option[build] ?? (isInApi ? option.api : undefined) ?? option.default ?? undefined;
  if (!isSwitch || !(Array.isArray(option) || isBuildWord(option))) return option;
  const words = [option].flat().map(String);
  const isNegated = (word = ''): boolean => /^[!-]/.test(word);
  const last = words.findLast((word) => [build, isInApi && 'api'].includes(word.replace(/^[!+-]/, '')));
  return last === undefined ? isNegated(words[0]) : !isNegated(last);
}
