import type { Plugin } from 'rollup';
import { isOwnCode } from '../../../base/file-kinds';
import { rewrites } from '../../project/options/specs/code';
import type { JobContext } from '../job/context';

/** A comment or a closing parenthesis may stand between a name and its arguments. */
const MENTIONS = { __DEV__: /\b__DEV__\b/, invariant: /\binvariant\s*[(/)]/, warning: /\bwarning\s*[(/)]/ };

/** Puts `__DEV__`, and the messages of `invariant` and `warning`, behind a check of `process.env.NODE_ENV`. */
export function devExpression({ project: { root, options }, memo }: JobContext): Plugin {
  const isDefined = ['__DEV__', '@__DEV__'].some((key) => key in (options.define ?? {}));
  const names = (['__DEV__', 'invariant', 'warning'] as const).filter(
    (name) => rewrites(options, name) && !(name === '__DEV__' && isDefined),
  );
  return {
    name: 'dev-expression',
    transform(code, id) {
      if (!isOwnCode(root, id) || !names.some((name) => MENTIONS[name].test(code))) return null;
      return memo(`dev-expression:${names.join()}:${id}`, code, async () =>
        (await import('../babel/dev-expression')).rewriteDevExpressions(code, id, names),
      );
    },
  };
}
