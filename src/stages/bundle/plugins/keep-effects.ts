import type { Node } from 'estree';
import type { Plugin } from 'rollup';
import { isOwnCode } from '../../../base/file-kinds';
import { childrenOf, edit, spanOf } from '../../../base/ast';
import type { JobContext } from '../job/context';

/** To Rollup and the minifiers, an unknown function. It is as long as `void`, which it becomes, so no map changes. */
const OPAQUE = 'v0$d';

/** Built-ins that they count as pure, though people call them to see whether they throw. */
const BUILT_INS =
  '(?:RegExp|Intl|URL|URLSearchParams|Date|Array|Map|Set|WeakMap|WeakSet|String|Number|BigInt|JSON|(?:de|en)codeURI(?:Component)?|\\w+Array)';
const CALLS_BUILT_IN = new RegExp(`^(?:new\\s+)?${BUILT_INS}(?:\\.\\w+)?\\(`);
const STATEMENT_START = String.raw`(?:[;{}]|\)\s|\belse|\*/|//.*\n)\s*(?:void\s+)?`;
const ANYWHERE = new RegExp(String.raw`${STATEMENT_START}(?:(?:new\s+)?${BUILT_INS}(?:\.\w+)?\(|\[[^\]\n]*\.\.\.)`);
const IN_TRY = /(?:[;{}]|\*\/|\/\/.*\n)\s*(?:void\s+)?(?:['"`+~-]|\(\{|[\w$.]+\s+(?:in|instanceof|[-+*<>])\s)/;

/** Parsing every module once more would add a tenth to the build. */
function mayHaveEffects(code: string): boolean {
  const firstTry = code.search(/\btry\s*\{/);
  return ANYWHERE.test(code) || (firstTry >= 0 && IN_TRY.test(code.slice(firstTry)));
}

/** The expressions that stand as statements in a function or a `try`, and can only be there to throw or to iterate. */
function findEffects(node: Node, code: string, within: { try?: true; function?: true } = {}): Node[] {
  const inner = {
    ...within,
    ...(node.type === 'TryStatement' && { try: true as const }),
    ...(node.type.includes('Function') && { function: true as const }),
  };
  const found = childrenOf(node).flatMap((child) => findEffects(child, code, inner));
  if (node.type !== 'ExpressionStatement' || 'directive' in node || !(within.try || within.function)) return found;
  const { expression } = node;
  const value =
    expression.type === 'UnaryExpression' && expression.operator === 'void' ? expression.argument : expression;
  const { start } = spanOf(value);
  const isEffect =
    value.type === 'CallExpression' || value.type === 'NewExpression'
      ? CALLS_BUILT_IN.test(code.slice(start, start + 60))
      : value.type === 'ArrayExpression' ||
        (within.try && /^(Binary|Object|Unary)Expression|TemplateLiteral/.test(value.type));
  return isEffect ? [...found, value] : found;
}

/** Keeps statements such as `new RegExp(text);` and `try { [...value]; }`, which tree-shaking and minifying would drop. */
export function keepEffects({ project, memo }: JobContext): Plugin {
  return {
    name: 'keep-effects',
    transform(code, id) {
      if (!isOwnCode(project.root, id)) return null;
      const spans = memo(`effects:${id}`, code, () =>
        mayHaveEffects(code)
          ? findEffects(this.parse(code, { allowReturnOutsideFunction: true }), code).map(
              (node) => [spanOf(node).start, spanOf(node).end] as const,
            )
          : [],
      );
      if (spans.length === 0) return null;
      return edit(code, (text) =>
        spans.forEach(([start, end]) => text.prependRight(start, `${OPAQUE}(`).appendLeft(end, ')')),
      );
    },
    renderChunk: {
      order: 'post',
      handler: (code) =>
        code.includes(`${OPAQUE}(`) ? { code: code.replaceAll(`${OPAQUE}(`, 'void('), map: null } : null,
    },
  };
}
