import { createRequire } from 'node:module';
import path from 'node:path';
import type { BuildContext } from '../../stages/bundle/job/context';
import { UserError } from '../../base/errors';
import { ancestors, relativeTo } from '../../base/paths';

export interface Preprocessed {
  css: string;
  /** Its sources are absolute paths. */
  map?: { mappings: string; sources: string[] };
}

/** The first of some packages that the project has installed, loaded for the sake of `file`. */
export function requirePreprocessor<T>(context: BuildContext, names: string[], file: string): T {
  const { root } = context.project;
  for (const name of names) {
    const manifest = ancestors(root)
      .map((folder) => path.join(folder, 'node_modules', name, 'package.json'))
      .find(context.exists);
    if (!manifest) continue;
    context.addInput(manifest);
    return createRequire(path.join(root, 'package.json'))(name) as T;
  }
  const name = names.at(-1);
  throw new UserError(
    relativeTo(root, file),
    `needs the package ${name}, which is not installed.`,
    `Run: npm install --save-dev ${name}`,
  );
}
