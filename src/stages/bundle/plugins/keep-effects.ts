import type { Program } from 'estree';
import type { Plugin } from 'rollup';
import { isOwnCode } from '../../../base/file-kinds';
import { edit, findGlobals, spanOf, type Edited } from '../../../base/ast';
import { countNames } from '../../../base/walk';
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
  const { values, unused, emptyPatterns, anonymous, patternArguments } = findThrowing(ast, code);
  if ([values, unused, emptyPatterns, anonymous, patternArguments].every((list) => list.length === 0)) return null;
  const callee = doNothing(ast, code);
  return edit(code, (text) => {
    for (const node of patternArguments)
      text.prependRight(spanOf(node).start, '[').appendLeft(spanOf(node).end, '].pop()');
    for (const node of values) {
      const { start, end } = spanOf(node);
      const [open, close] = node.type === 'SequenceExpression' ? ['((', '))'] : ['(', ')'];
      // The space is for code such as `else[...items]`.
      const gap = /\w/.test(code[start - 1] ?? '') ? ' ' : '';
      text.prependRight(start, gap + callee + open).appendLeft(end, close);
    }
    for (const node of emptyPatterns) {
      // Rollup drops such a pattern, except as a parameter. What is left in its place, `{} = ''`, does nothing.
      const equals = code.indexOf('=', spanOf(node.id).end);
      text.update(equals, equals + 1, ') {}.call(0,');
      text.prependRight(spanOf(node).start, `{} = (${callee}(function (`).appendLeft(spanOf(node).end, `)), '')`);
    }
    for (const [name, node] of anonymous) text.appendLeft(spanOf(node).start + 'class'.length, ` ${name} `);
    for (const [statement, names] of unused)
      text.appendLeft(spanOf(statement).end, `; ${callee}(${names.join(', ')});`);
  });
}

/** Keeps statements such as `new RegExp(text);` and `try { [...value]; }`, which tree-shaking and minifying would drop. */
export function keepEffects({ project, memo }: JobContext): Plugin {
  return {
    name: 'keep-effects',
    transform(code, id) {
      if (!isOwnCode(project.root, id)) return null;
      return memo(`keep-effects:${id}:${code.length}`, code, () => {
        let ast: Program;
        try {
          ast = this.parse(code, { allowReturnOutsideFunction: true });
        } catch {
          // A later plugin makes JavaScript of it, or Rollup reports the mistake.
          return null;
        }
        return keep(ast, code);
      });
    },
  };
}
