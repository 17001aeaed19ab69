import type { Plugin } from 'rollup';
import { UserError } from '../../../base/errors';
import { relativeTo } from '../../../base/paths';
import type { JobContext } from '../job/context';

/** Under `exportEquals`, a named export beside the default one would quietly change what `require` returns. */
export function checkExports({ project, job }: JobContext): Plugin | undefined {
  if (!project.options.exportEquals || job.format === 'esm' || job.format === 'system') return undefined;
  return {
    name: 'check-exports',
    renderChunk(_code, { facadeModuleId, exports }) {
      const entry = job.entries.find(({ source, executable }) => source === facadeModuleId && !executable);
      const named = exports.filter((name) => name !== 'default');
      if (!entry || named.length === 0 || named.length === exports.length) return null;
      throw new UserError(
        relativeTo(project.root, entry.source),
        `has named exports (${named.join(', ')}) beside its default, so "exportEquals" cannot apply.`,
        'Make them properties of the default export, or turn "exportEquals" off, which changes what require() returns.',
      );
    },
  };
}
