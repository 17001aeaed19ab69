import type { Node, Program } from 'estree';
import type MagicString from 'magic-string';
import type { Plugin } from 'rollup';
import type { Warning } from '../../../base/errors';
import { isJavaScript, isOwnCode } from '../../../base/file-kinds';
import { edit, findGlobals, spanOf, type Edited } from '../../../base/ast';
import { parseModule } from '../../../base/parse-module';
import { countNames } from '../../../base/walk';
import { MAY_COERCE, findCoerced, keepWhole } from '../effects/coerced';
import { PACKAGE_MAY_BE_MISREAD } from '../effects/simplified';
import { findThrowing, type Throwing } from '../effects/throwing';
import { exportsUseIn } from '../interop/own-exports';
import type { JobContext } from '../job/context';
import { compilesToCommonJs } from '../job/module-kind';
import { sourcePlace } from '../job/source-place';
import { undeclaredReadIn } from './undeclared-reads';

/**
 * `Function.prototype` is a function that takes any arguments and does nothing. No bundler or minifier knows that, so
 * each keeps the call and its arguments, the consumer's too.
 */
function doNothing(ast: Program, code: string): string {
  const mentions = /\bFunction\b/.test(code) ? (countNames(ast).get('Function') ?? 0) : 0;
  const isShadowed = mentions > findGlobals(ast, code, ['Function']).length;
  return isShadowed ? `''.constructor.constructor.prototype` : 'Function.prototype';
}

/** No tool sees through `[value].pop()`. */
function shield(text: MagicString, nodes: readonly Node[]): void {
  for (const node of nodes) {
    const [open, close] = node.type === 'SequenceExpression' ? ['[(', ')].pop()'] : ['[', '].pop()'];
    text.prependRight(spanOf(node).start, open).appendLeft(spanOf(node).end, close);
  }
}

function keep(ast: Program, code: string, { values, unused, emptyPatterns, anonymous, misread }: Throwing): Edited {
  const coerced = findCoerced(ast, code);
  if ([values, unused, emptyPatterns, anonymous, misread, coerced].every((list) => list.length === 0)) return null;
  const callee = doNothing(ast, code);
  return edit(code, (text) => {
    for (const node of coerced) keepWhole(text, ast, node);
    shield(text, misread);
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

/** What cannot be kept, and so is warned of. */
type Lost = Omit<Warning, 'where'> & { at: number };

function lostIn(ast: Program, code: string, { blocks }: Throwing, isCommonJs: boolean): Lost[] {
  // ES5 has no such error, and minifiers count on there being none.
  const lost = blocks
    .flatMap((block) => undeclaredReadIn(block, code) ?? [])
    .map(({ name, at }) => ({
      at,
      problem: `this uses ${name} before its declaration has run. The sources throw a ReferenceError, and a build may not.`,
      remedy: `Move the declaration of ${name} up.`,
    }));
  const use = isCommonJs && exportsUseIn(ast, code);
  if (!use) return lost;
  const problem = `${use.written} holds this module's exports in the CommonJS of tsc, but not in a bundle.`;
  const remedy = use.written.endsWith('this')
    ? 'Use globalThis, or name the export.'
    : 'Use only export statements, or only "export =".';
  return [...lost, { at: use.at, problem, remedy }];
}

const mayNeedCare = (code: string): boolean => PACKAGE_MAY_BE_MISREAD.test(code) || MAY_COERCE.test(code);

/** Keeps statements such as `new RegExp(text);` and `try { [...value]; }`, which tree-shaking and minifying would drop. */
export function keepEffects({ project, memo, warn }: JobContext): Plugin {
  return {
    name: 'keep-effects',
    transform(code, id) {
      const isOwn = isOwnCode(project.root, id);
      if (!isOwn && !(isJavaScript(id) && !id.startsWith('\0') && mayNeedCare(code))) return null;
      const isCommonJs = isOwn && compilesToCommonJs(project, id);
      const key = `keep-effects:${isCommonJs}:${id}:${code.length}`;
      const [edited, lost] = memo(key, code, (): [Edited, Lost[]] => {
        const ast = parseModule(this, code, id);
        if (!ast) return [null, []];
        const found = findThrowing(ast, code);
        if (!isOwn)
          return [keep(ast, code, { ...found, values: [], unused: [], emptyPatterns: [], anonymous: [] }), []];
        return [keep(ast, code, found), lostIn(ast, code, found, isCommonJs)];
      });
      for (const { at, ...said } of lost) warn({ where: sourcePlace(this, project.root, { id, code }, at), ...said });
      return edited;
    },
  };
}
