import type { Plugin } from 'rollup';
import { isOwnCode, isTypeScript } from '../../../base/file-kinds';
import type { JobContext } from '../job/context';
import { preservesJsx } from '../../project/jsx';

/** Whether the compiler leaves JSX as it is: for the output to hold, or for Babel's plugins to see. */
export function keepsJsx({ project, job }: JobContext): boolean {
  return Boolean(job.keepsJsx) || project.hasBabelConfig;
}

export const MACRO = /['"][^'"\n]*[./]macro(\.c?js)?['"]/;

/** Runs Babel on the project's modules that need it: for JSX, Flow, macros, or the project's own Babel config. */
export function babel(context: JobContext): Plugin {
  const { project, job } = context;
  const { compilerOptions } = project.tsconfig;
  const jsx = Boolean(job.keepsJsx);
  return {
    name: 'babel',
    async transform(code, id) {
      if (!isOwnCode(project.root, id)) return null;
      const isForeign = (): boolean => {
        try {
          this.parse(code, { allowReturnOutsideFunction: true, jsx });
          return /@flow\b/.test(code);
        } catch {
          return true;
        }
      };
      const syntax =
        (!isTypeScript(id) || (preservesJsx(compilerOptions) && id.endsWith('x'))) &&
        context.memo(`foreign:${jsx}:${id}`, code, isForeign);
      const macros = code.includes('macro') && MACRO.test(code);
      if (!syntax && !macros && !project.hasBabelConfig) return null;

      const { transformSource } = await import('../babel/source');
      const run = (): ReturnType<typeof transformSource> =>
        transformSource(this, context, { id, code, macros, keepsJsx: jsx });
      if (!macros && !project.hasBabelConfig) {
        return context.memo(`babel:${jsx}:${id}`, JSON.stringify(compilerOptions) + code, run);
      }
      context.untracked();
      // A macro may ask Babel for the environment, so no other job can take this module as it is.
      Object.assign(this.getModuleInfo(id)?.meta ?? {}, { babel: { env: job.env } });
      return context.once(`babel:${JSON.stringify([job.env ?? 'production', job.level, jsx, id, code])}`, run);
    },
  };
}
