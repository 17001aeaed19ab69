import path from 'node:path';
import type { AcceptedPlugin, Parser, Syntax } from 'postcss';
import type { BuildContext } from '../../stages/bundle/job/context';
import { UserError, messageOf } from '../../base/errors';
import { ancestors, relativeTo, statOf } from '../../base/paths';
import { readManifest } from '../../stages/project/package-json';

const CODE = ['.ts', '.cts', '.mts', '.js', '.cjs', '.mjs'];
const NAMES = [
  ...['', '.json', '.yaml', '.yml', ...CODE].map((extension) => `.postcssrc${extension}`),
  ...CODE.map((extension) => `postcss.config${extension}`),
];

export interface PostcssConfig {
  /** The config file, for messages. */
  where?: string;
  plugins: AcceptedPlugin[];
  parse?: Parser;
}

/** Looks from the project up to the top of its repository. */
function findConfig({ project, exists, addInput }: BuildContext): string | undefined {
  for (const folder of ancestors(project.root)) {
    const manifest = path.join(folder, 'package.json');
    if (exists(manifest)) {
      addInput(manifest);
      if (readManifest(folder).postcss) return manifest;
    }
    const found = NAMES.map((name) => path.join(folder, name)).find(exists);
    if (found || statOf(path.join(folder, '.git'))) return found;
  }
  return undefined;
}

export async function loadPostcssConfig(context: BuildContext): Promise<PostcssConfig> {
  const { root } = context.project;
  const file = findConfig(context);
  if (!file) return { plugins: [] };
  context.addInput(file);
  context.untracked();
  const where = relativeTo(root, file);
  try {
    const { default: load } = await import('postcss-load-config');
    // One stylesheet serves every output, and must not depend on the builder's own NODE_ENV.
    const { plugins, options } = await load({ cwd: root, env: 'production' }, path.dirname(file));
    const parser = (options.parser ?? options.syntax) as Parser | Syntax | undefined;
    return { where, plugins, parse: typeof parser === 'function' ? parser : parser?.parse };
  } catch (cause) {
    const remedy = 'Mend the file, and install the plugins that it names.';
    throw new UserError(where, `failed to load: ${messageOf(cause).split('\n')[0]}`, remedy, { cause });
  }
}
