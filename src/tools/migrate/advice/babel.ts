import path from 'node:path';
import { UserError } from '../../../base/errors';
import { isFile } from '../../../base/paths';
import { isRecord, readJson } from '../../../base/read-text';
import type { Project } from '../../../stages/project';
import type { Options } from '../../../stages/project/options';
import type { Translation } from '../old/types';

const EXTENSIONS = ['.js', '.cjs', '.mjs', '.json'];
const CONFIGS = ['.babelrc', ...EXTENSIONS.flatMap((one) => [`.babelrc${one}`, `babel.config${one}`])];

const isRootConfig = (name: string): boolean => name.startsWith('babel.config');

function configsOf({ root, pkg }: Project): string[] {
  return [
    ...(pkg.babel === undefined ? [] : ['package.json']),
    ...CONFIGS.filter((name) => isFile(path.join(root, name))),
  ];
}

/** Undefined for a config that only Babel can read: a program, or JSON5. */
function settingsIn({ root, pkg }: Project, name: string): unknown {
  if (name === 'package.json') return pkg.babel;
  try {
    return name.endsWith('js') ? undefined : readJson(root, path.join(root, name), { comments: true });
  } catch (error) {
    if (error instanceof UserError) return undefined;
    throw error;
  }
}

/** Before 0.12, microbundle read `babel.config.js` alone. */
function unreadOption({ note }: Translation, configs: readonly string[]): Options {
  if (!configs.some(isRootConfig)) return { babelConfig: false };
  for (const where of configs.filter((name) => !isRootConfig(name))) {
    const remedy = 'If it is for tests alone, move its settings to "env": { "test": ... }.';
    note({ where, problem: 'microbundle ignored this Babel config, and tsx-pack runs it.', remedy });
  }
  return {};
}

/** Later versions ran a config's plugins, but dropped all its presets unless @babel/preset-env was among them. */
function droppedPresetsOption({ project, note }: Translation, where: string): Options {
  const settings = settingsIn(project, where);
  if (!isRecord(settings) || !Array.isArray(settings.presets) || settings.presets.length === 0) return {};
  const environments = Object.entries(isRecord(settings.env) ? settings.env : {}).filter(([name]) => name !== 'test');
  const { presets, ...rest } = { ...settings, presets: settings.presets, env: environments };
  if (/@babel\/(preset-)?env/.test(JSON.stringify([presets, rest]))) return {};
  if (Object.values(rest).every((one) => typeof one === 'object' && Object.keys(one ?? {}).length === 0))
    return { babelConfig: false };
  note({
    where,
    problem: 'microbundle ran the plugins of this Babel config but ignored its presets. tsx-pack runs both.',
    remedy: 'If the presets are for tests alone, move them to "env": { "test": ... }.',
  });
  return {};
}

/** Keeps out of the build a Babel config that microbundle did not run. It is mostly there for Jest. */
export function ignoredBabelOption(translation: Translation, usedBuble: boolean): Options {
  const configs = configsOf(translation.project);
  const [only, ...others] = configs;
  if (only === undefined) return {};
  if (usedBuble) return unreadOption(translation, configs);
  return others.length === 0 ? droppedPresetsOption(translation, only) : {};
}
