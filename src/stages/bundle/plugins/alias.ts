import path from 'node:path';
import type { Plugin } from 'rollup';
import { UserError } from '../../../base/errors';
import { relativeTo } from '../../../base/paths';
import { isRelative } from '../../project/resolve';
import type { JobContext } from '../job/context';
import { aliasFor } from '../job/externals';

function missingTarget(root: string, specifier: string, importer: string, target: string): UserError {
  const shown = path.isAbsolute(target) ? relativeTo(root, target) : target;
  const base = isRelative(specifier) ? 'the importing file, or else from package.json' : 'package.json';
  return new UserError(
    relativeTo(root, importer.replace(/^\0/, '')),
    `imports "${specifier}", which "alias" turns into ${shown}, and that was not found.`,
    isRelative(target) ? `Mend the alias. Its path counts from ${base}.` : 'Install that package, or mend the alias.',
  );
}

export function alias(context: JobContext): Plugin | undefined {
  const { root, options } = context.project;
  if (!options.alias) return undefined;
  return {
    name: 'alias',
    async resolveId(specifier, importer, settings) {
      const target = importer && aliasFor(context, specifier, importer);
      if (!target) return null;
      const found = await this.resolve(target, importer, { ...settings, skipSelf: true });
      if (!found) throw missingTarget(root, specifier, importer, target);
      return found;
    },
  };
}
