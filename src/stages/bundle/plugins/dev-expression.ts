import type { Plugin, PluginContext } from 'rollup';
import { isOwnCode } from '../../../base/file-kinds';
import { linksOf } from '../../../base/module-links';
import { parseModule } from '../../../base/parse-module';
import { rewrites } from '../../project/options/specs/code';
import { rewriteDevFlag } from '../babel/dev-flag';
import type { JobContext } from '../job/context';
import { ownSources } from '../sources/own';

/** A comment or a closing parenthesis may stand between a name and its arguments. */
const MENTIONS = { __DEV__: /\b__DEV__\b/, invariant: /\binvariant\s*[(/)]/, warning: /\bwarning\s*[(/)]/ };

/** Whether a module takes `warning` from one of the project's own, where it is something else, such as a logger. */
async function importsOtherWarning(
  rollup: PluginContext,
  context: JobContext,
  code: string,
  id: string,
): Promise<boolean> {
  const ast = MENTIONS.warning.test(code) ? parseModule(rollup, code, id) : undefined;
  const link = ast && linksOf(ast).imports.get('warning');
  if (!link) return false;
  const reader = ownSources(rollup, context);
  const origins = await reader.originsOf(reader.resolve(link.id, id), link.name);
  const { source, name = '' } = origins.find((one) => one.source) ?? {};
  if (!source) return false;
  const { definesOtherFunction } = await import('../babel/dev-expression');
  return context.memo(`other-warning:${source.id}:${name}`, source.code, () => definesOtherFunction(source.code, name));
}

/** Puts `__DEV__`, and the messages of `invariant` and `warning`, behind a check of `process.env.NODE_ENV`. */
export function devExpression(context: JobContext): Plugin {
  const { project, memo } = context;
  const { root, options } = project;
  const isDefined = ['__DEV__', '@__DEV__'].some((key) => key in (options.define ?? {}));
  const rewritten = (['__DEV__', 'invariant', 'warning'] as const).filter(
    (name) => rewrites(options, name) && !(name === '__DEV__' && isDefined),
  );
  return {
    name: 'dev-expression',
    async transform(code, id) {
      if (!isOwnCode(root, id) || !rewritten.some((name) => MENTIONS[name].test(code))) return null;
      const isOther = await importsOtherWarning(this, context, code, id);
      const names = rewritten.filter((name) => name !== 'warning' || !isOther);
      return memo(`dev-expression:${names.join()}:${id}`, code, async () => {
        const mentioned = names.filter((name) => MENTIONS[name].test(code));
        if (mentioned.length === 0) return null;
        const ast = mentioned.join() === '__DEV__' ? parseModule(this, code, id) : undefined;
        const quick = ast && rewriteDevFlag(ast, code);
        if (quick !== undefined) return quick;
        return (await import('../babel/dev-expression')).rewriteDevExpressions(code, id, names);
      });
    },
  };
}
