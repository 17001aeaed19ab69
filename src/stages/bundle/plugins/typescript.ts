import path from 'node:path';
import type { Plugin } from 'rollup';
import { UserError } from '../../../base/errors';
import { isDeclaration, isTypeScript } from '../../../base/file-kinds';
import { relativeTo } from '../../../base/paths';
import { readText } from '../../../base/read-text';
import type { JobContext } from '../job/context';
import { keepsJsx } from './babel';
import { MAY_ASSERT_CLASS, mendClassStatements } from './class-statements';
import { mendImportEquals } from './import-equals';

/** Hands Rollup what the compiler made. It has tsdx's name under both compilers, for hooks that look for it. */
export function typescript(context: JobContext): Plugin {
  const { compilation, project, once } = context;
  const compiled = new Map<string, string>();
  return {
    name: 'rpt2',
    load: {
      order: 'post',
      async handler(id) {
        if (!path.isAbsolute(id) || id.includes('?')) return null;
        if (isDeclaration(id)) return 'export {};';
        if (!isTypeScript(id)) return null;
        this.addWatchFile(id);
        const emitted = await compilation.module(id, { keepJsx: keepsJsx(context) });
        if (!emitted) {
          throw new UserError(
            relativeTo(project.root, id),
            'the compiler made nothing of it.',
            'Check its syntax and name.',
          );
        }
        const source = once(`text:${id}`, () => readText(id));
        compiled.set(id, source);
        const map = {
          version: 3,
          sources: [path.basename(id)],
          sourcesContent: [source],
          names: [],
          mappings: emitted.mappings ?? '',
        };
        return { code: emitted.text, map };
      },
    },
    transform(code, id) {
      const mended = isTypeScript(id) ? mendImportEquals(this, context, code, id) : code;
      const edited = MAY_ASSERT_CLASS.test(compiled.get(id) ?? '') ? mendClassStatements(this, mended) : null;
      return edited ?? (mended === code ? null : { code: mended, map: null });
    },
  };
}
