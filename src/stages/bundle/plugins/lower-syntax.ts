import type { Plugin } from 'rollup';
import { isJavaScript, isTypeScript } from '../../../base/file-kinds';
import { isImportedFile } from '../../../base/imported-files';
import { LOOSE_HELPERS, LOOSE_HELPERS_CODE } from '../babel/loose-helpers';
import type { JobContext } from '../job/context';
import { isHelper } from '../job/helper-ids';

/** The last edition that added syntax which Babel can lower. */
const LAST_NEW_SYNTAX = 2026;

async function fitsEdition(code: string, year: number): Promise<boolean> {
  const { parse } = await import('acorn');
  try {
    parse(code, {
      ecmaVersion: year as 2020,
      sourceType: 'module',
      allowHashBang: true,
      allowAwaitOutsideFunction: true,
    });
    return true;
  } catch {
    return false;
  }
}

/** Brings each module that is newer than the job's syntax level down to it, bundled packages too. */
export function lowerSyntax(context: JobContext): Plugin {
  const { job, compilation, memo } = context;
  const { level } = job;
  const year = 'year' in level ? level.year : 5;
  return {
    name: 'lower-syntax',
    resolveId: { order: 'pre', handler: (id) => (id === LOOSE_HELPERS ? id : null) },
    load: { order: 'pre', handler: (id) => (id === LOOSE_HELPERS ? LOOSE_HELPERS_CODE : null) },
    transform(code, id) {
      if (isHelper(id) || id === LOOSE_HELPERS || isImportedFile(id) || id.endsWith('.json')) return null;
      if (year >= (isTypeScript(id) ? compilation.year : LAST_NEW_SYNTAX)) return null;
      // Jobs of one level differ in the modules that read NODE_ENV, so the length keeps their results apart.
      return memo(`lower:${JSON.stringify(level)}:${id}:${code.length}`, code, async () => {
        if (year > 5 && (await fitsEdition(code, year))) return null;
        // A module of another kind, such as App.vue, is JavaScript only once its plugin has run.
        if (!isJavaScript(id) && !isTypeScript(id) && !(await fitsEdition(code, LAST_NEW_SYNTAX))) return null;
        return (await import('../babel/lower')).lower(this, context, code, id);
      });
    },
  };
}
