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
      const isOwn = isOwnCode(project.root, id);
      const mayHaveJsx = isTypeScript(id) && id.endsWith('x') && (preservesJsx(compilerOptions) || keepsJsx(context));
      if (!isOwn && !mayHaveJsx) return null;
      const isForeign = (): boolean => {
        try {
          this.parse(code, { allowReturnOutsideFunction: true, jsx });
          return /@flow\b/.test(code);
        } catch {
          return true;
        }
      };
      const macros = isOwn && code.includes('macro') && MACRO.test(code);
      const usesConfig = isOwn && project.hasBabelConfig;
      const needsSyntax = (): boolean =>
        (!isTypeScript(id) || mayHaveJsx) && context.memo(`foreign:${jsx}:${id}`, code, isForeign);
      if (!macros && !usesConfig && !needsSyntax()) return null;

      const { transformSource } = await import('../babel/source');
      const module = { id, code, macros, keepsJsx: jsx };
      const run = async (): ReturnType<typeof transformSource> =>
        (await transformSource(this, context, module, usesConfig)) ??
        // The config ignores this file, which still has to become JavaScript.
        (needsSyntax() ? transformSource(this, context, module, false) : null);
      if (!macros && !usesConfig) {
        return context.memo(`babel:${jsx}:${id}`, JSON.stringify(compilerOptions) + code, run);
      }
      context.untracked();
      // A macro may ask Babel for the environment, so no other job can take this module as it is.
      Object.assign(this.getModuleInfo(id)?.meta ?? {}, { babel: { env: job.env } });
      return context.once(`babel:${JSON.stringify([job.env ?? 'production', job.level, jsx, id, code])}`, run);
    },
  };
}
