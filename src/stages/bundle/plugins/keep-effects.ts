import type { Program } from 'estree';
import type { Plugin } from 'rollup';
import { isOwnCode } from '../../../base/file-kinds';
import { edit, findGlobals, spanOf, type Edited } from '../../../base/ast';
import { boundBy, countNames } from '../../../base/walk';
import { findThrowing } from '../effects/throwing';
import type { JobContext } from '../job/context';

/**
 * `Function.prototype` is a function that takes any arguments and does nothing. No bundler or minifier knows that, so
 * each keeps the call and its arguments, the consumer's too.
 */
function doNothing(ast: Program, code: string): string {
  const mentions = /\bFunction\b/.test(code) ? (countNames(ast).get('Function') ?? 0) : 0;
  const isShadowed = mentions > findGlobals(ast, code, ['Function']).length;
  return isShadowed ? `''.constructor.constructor.prototype` : 'Function.prototype';
}

function keep(ast: Program, code: string): Edited {
  const { values, classes, patterns, anonymous } = findThrowing(ast);
  if ([values, classes, patterns, anonymous].every((list) => list.length === 0)) return null;
  const callee = doNothing(ast, code);
  return edit(code, (text) => {
    for (const node of values) {
      const { start, end } = spanOf(node);
      const [open, close] = node.type === 'SequenceExpression' ? ['((', '))'] : ['(', ')'];
      // The space is for code such as `else[...items]`.
      const gap = /\w/.test(code[start - 1] ?? '') ? ' ' : '';
      text.prependRight(start, gap + callee + open).appendLeft(end, close);
    }
    for (const node of classes) text.appendLeft(spanOf(node).end, `${callee}(${node.id.name});`);
    for (const [name, node] of anonymous) text.appendLeft(spanOf(node).start + 'class'.length, ` ${name} `);
    for (const node of patterns) {
      // `{} = (…, '')` declares nothing, so it fits into any declaration. An empty pattern is moved inside it.
      const { start, end } = spanOf(node);
      const names = boundBy(node.id);
      if (names.length > 0) text.appendLeft(end, `, {} = (${callee}(${names.join(', ')}), '')`);
      else text.prependRight(start, `{} = (${callee}(`).appendLeft(end, `), '')`);
    }
  });
}

/** Keeps statements such as `new RegExp(text);` and `try { [...value]; }`, which tree-shaking and minifying would drop. */
export function keepEffects({ project, memo }: JobContext): Plugin {
  return {
    name: 'keep-effects',
    transform(code, id) {
      if (!isOwnCode(project.root, id)) return null;
      return memo(`keep-effects:${id}:${code.length}`, code, () =>
        keep(this.parse(code, { allowReturnOutsideFunction: true }), code),
      );
    },
  };
}
