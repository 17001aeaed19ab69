import type { Plugin } from 'rollup';
import { isOwnCode } from '../../../base/file-kinds';
import type { JobContext } from '../job/context';

const MENTIONS = /\b__DEV__\b|\b(invariant|warning)\s*\(/;

/** Puts `__DEV__`, and the messages of `invariant` and `warning`, behind a check of `process.env.NODE_ENV`. */
export function devExpression({ project, memo }: JobContext): Plugin {
  const isDefined = ['__DEV__', '@__DEV__'].some((key) => key in (project.options.define ?? {}));
  return {
    name: 'dev-expression',
    transform(code, id) {
      if (!isOwnCode(project.root, id) || !MENTIONS.test(code)) return null;
      return memo(`dev-expression:${isDefined}:${id}`, code, async () =>
        (await import('../babel/dev-expression')).rewriteDevExpressions(code, id, isDefined),
      );
    },
  };
}
