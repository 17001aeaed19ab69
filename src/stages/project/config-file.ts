import path from 'node:path';
import { UserError, messageOf } from '../../base/errors';
import type { Config } from './options';
import { validateOptions } from './options/validate';
import { isFile, relativeTo } from '../../base/paths';
import { readJson, readText } from '../../base/read-text';
import type { PackageJson } from './types';

const CONFIG_NAMES = [
  ...['ts', 'mts', 'js', 'mjs', 'cjs'].map((extension) => `tsx-pack.config.${extension}`),
  'tsdx.config.js',
  ...['js', 'cjs', 'ts'].map((extension) => `dts.config.${extension}`),
  'tszip.config.js',
];

export interface LoadedConfig {
  /** package.json's options, then the config file's. */
  layers: Config[];
  /** The file that a hook would have come from. */
  file?: string;
}

const isData = (file: string): boolean => /\.(jsonc?|ya?ml)$/.test(file);

async function readConfig(root: string, file: string, inputs: string[]): Promise<Config> {
  const where = relativeTo(root, file);
  let value: unknown;
  if (!isData(file)) {
    const loaded = await (await import('../../base/load')).loadModule(root, file, inputs);
    value = await loaded.value;
  } else if (/\.jsonc?$/.test(file)) {
    value = readJson(root, file, { comments: true });
  } else {
    const { parse } = await import('yaml');
    try {
      value = parse(readText(file)) ?? {};
    } catch (cause) {
      throw new UserError(where, `is not valid YAML: ${messageOf(cause).split('\n')[0]}`, 'Mend the syntax there.');
    }
  }
  return validateOptions(value, where);
}

export async function loadConfig(
  root: string,
  pkg: PackageJson,
  named: string | undefined,
  inputs: string[],
): Promise<LoadedConfig> {
  const demand = (name: string, where: string): string => {
    const file = path.resolve(root, name);
    inputs.push(file);
    if (isFile(file)) return file;
    throw new UserError(
      where,
      `names ${name}, which was not found.`,
      'Mend the path. It counts from the project folder.',
    );
  };
  const field = pkg['tsx-pack'] ?? {};
  const usual = CONFIG_NAMES.map((name) => path.join(root, name));
  if (named === undefined) inputs.push(...usual);
  const files = new Set([
    ...(typeof field === 'string' ? [demand(field, 'package.json: "tsx-pack"')] : []),
    ...(named === undefined ? usual.filter(isFile).slice(0, 1) : [demand(named, '--config')]),
  ]);

  const layers = typeof field === 'string' ? [] : [validateOptions(field, 'package.json', { prefix: 'tsx-pack.' })];
  for (const file of files) layers.push(await readConfig(root, file, inputs));
  const code = [...files].findLast((file) => !isData(file));
  return { layers, file: code ?? [...files].at(-1) };
}
