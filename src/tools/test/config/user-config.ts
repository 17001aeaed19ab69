import path from 'node:path';
import { UserError, messageOf } from '../../../base/errors';
import { loadModule } from '../../../base/load';
import { isFile, isFolder, relativeTo } from '../../../base/paths';
import { readManifest } from '../../../stages/project/package-json';
import { isRecord, readJson } from '../../../base/read-text';

export interface UserConfig {
  where: string;
  /** `rootDir` is absolute. */
  value: Record<string, unknown> & { rootDir: string };
}

const NAMES = ['js', 'ts', 'mjs', 'mts', 'cjs', 'cts', 'json'].map((extension) => `jest.config.${extension}`);

export function jestConfigFiles(folder: string): string[] {
  return NAMES.map((name) => path.join(folder, name)).filter(isFile);
}

export function asConfig(value: unknown, where: string, folder: string): UserConfig {
  if (!isRecord(value)) throw new UserError(where, 'is not a Jest config.', 'Make it an object of options.');
  const rootDir = path.resolve(
    folder,
    typeof value.rootDir === 'string' ? value.rootDir.replace('<rootDir>', '.') : '.',
  );
  return { where, value: { ...value, rootDir } };
}

async function readFile(root: string, file: string): Promise<UserConfig> {
  const [where, folder] = [relativeTo(root, file), path.dirname(file)];
  if (path.basename(file) === 'package.json') {
    const { jest = {} } = readManifest(folder);
    return typeof jest === 'string'
      ? readConfig(root, path.resolve(folder, jest))
      : asConfig(jest, `${where}: "jest"`, folder);
  }
  if (file.endsWith('.json')) return asConfig(readJson(root, file, { comments: true }), where, folder);
  const { value } = await loadModule(root, file);
  try {
    return asConfig(await (typeof value === 'function' ? value() : value), where, folder);
  } catch (cause) {
    if (cause instanceof UserError) throw cause;
    throw new UserError(where, `failed to load: ${messageOf(cause)}`, 'Mend the file.', { cause });
  }
}

/** The Jest config in a file or a folder. A folder's `jest.config.*` goes over its package.json `jest`, as under tsdx. */
export async function readConfig(root: string, target: string): Promise<UserConfig> {
  if (isFile(target)) return readFile(root, target);
  if (!isFolder(target))
    throw new UserError(relativeTo(root, target), 'not found.', 'Mend the path of the Jest config.');
  const files = jestConfigFiles(target);
  if (files.length > 1) {
    const names = files.map((file) => relativeTo(root, file));
    throw new UserError(
      names.join(' and '),
      'only one can be the Jest config.',
      'Remove the others, or pass --config.',
    );
  }
  const manifest = await readFile(root, path.join(target, 'package.json'));
  if (!files[0]) return manifest;
  const { where, value } = await readFile(root, files[0]);
  return {
    where,
    value: { ...manifest.value, ...value, rootDir: value.rootDir === target ? manifest.value.rootDir : value.rootDir },
  };
}

/** The config that `--config` names or spells out, else the project's. */
export async function chosenConfig(root: string, flag: string | undefined): Promise<UserConfig> {
  if (!flag?.startsWith('{')) return readConfig(root, path.resolve(root, flag ?? '.'));
  try {
    return asConfig(JSON.parse(flag), '--config', root);
  } catch (cause) {
    throw new UserError('--config', `is not valid JSON: ${messageOf(cause)}`, 'Mend it, or name a file.');
  }
}
