import type { Plugin } from 'rollup';
import { isOwnCode, isTypeScript } from '../../../base/file-kinds';
import type { JobContext } from '../job/context';

export const MACRO = /['"][^'"\n]*[./]macro(\.c?js)?['"]/;

/** Runs Babel on the project's modules that need it: for JSX, Flow, macros, or the project's own Babel config. */
export function babel(context: JobContext): Plugin {
  const { project, job } = context;
  const keepsJsx = /^(preserve|react-native)$/.test(project.tsconfig.compilerOptions.jsx ?? '');
  return {
    name: 'babel',
    async transform(code, id) {
      if (!isOwnCode(project.root, id)) return null;
      const isForeign = (): boolean => {
        try {
          this.parse(code, { allowReturnOutsideFunction: true });
          return /@flow\b/.test(code);
        } catch {
          return true;
        }
      };
      const syntax =
        (!isTypeScript(id) || (keepsJsx && id.endsWith('x'))) && context.memo(`foreign:${id}`, code, isForeign);
      const macros = code.includes('macro') && MACRO.test(code);
      if (!syntax && !macros && !project.hasBabelConfig) return null;

      const { transformSource } = await import('../babel/source');
      const run = (): ReturnType<typeof transformSource> => transformSource(this, context, code, id, macros);
      if (!macros && !project.hasBabelConfig) {
        return context.memo(`babel:${id}`, JSON.stringify(project.tsconfig.compilerOptions) + code, run);
      }
      context.untracked();
      // A macro may ask Babel for the environment, so no other job can take this module as it is.
      Object.assign(this.getModuleInfo(id)?.meta ?? {}, { babel: { env: job.env } });
      return context.once(`babel:${JSON.stringify([job.env ?? 'production', job.level, id, code])}`, run);
    },
  };
}
