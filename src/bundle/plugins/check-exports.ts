import type { Plugin } from 'rollup';
import { UserError } from '../../errors';
import { relativeTo } from '../../paths';
import type { JobContext } from '../context';

/** Under `exportEquals`, a named export beside the default one would quietly change what `require` returns. */
export function checkExports({ project, job }: JobContext): Plugin | undefined {
  if (!project.options.exportEquals || job.format === 'esm' || job.format === 'system') return undefined;
  return {
    name: 'check-exports',
    renderStart() {
      for (const { source, executable } of job.entries) {
        const names = this.getModuleInfo(source)?.exports ?? [];
        if (executable || !names.includes('default') || names.length === 1) continue;
        throw new UserError(
          relativeTo(project.root, source),
          `has named exports (${names.filter((name) => name !== 'default').join(', ')}) beside its default, so "exportEquals" cannot apply.`,
          'Make them properties of the default export, or turn "exportEquals" off, which changes what require() returns.',
        );
      }
    },
  };
}
