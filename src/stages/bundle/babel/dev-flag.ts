import createPlugin from 'babel-plugin-dev-expression';
import type { Node, Program } from 'estree';
import { edit, findGlobals, isDeclaredIn, type Edited } from '../../../base/ast';
import { usesAlong } from '../../../base/global-reads';
import { withoutNodeEnv } from './without-node-env';

// Most modules that the plugin has to rewrite have only `__DEV__`. For those it runs over Rollup's syntax tree, as
// loading Babel would take longer than the rest of the bundling. A test holds the two ways against each other.

/** The builders that the plugin uses for `__DEV__`. They give code, where Babel's give nodes. */
const TYPES = {
  identifier: (name: string): string => name,
  stringLiteral: (text: string): string => JSON.stringify(text),
  memberExpression: (object: string, property: string): string => `${object}.${property}`,
  binaryExpression: (operator: string, left: string, right: string): string => `${left} ${operator} ${right}`,
};

/** What the plugin puts in the place of a global `__DEV__`. */
function devCheck(): string {
  let check = '';
  const path = {
    isIdentifier: () => true,
    scope: { hasGlobal: () => true },
    replaceWith: (code: string) => (check = code),
  };
  withoutNodeEnv(() => createPlugin({ types: TYPES }).visitor.Identifier.enter(path as never));
  return check;
}

/** Whether a comparison can stand in a node's place without parentheses. */
function takesComparison(node: Node, parent: Node | undefined): boolean {
  if (parent?.type === 'CallExpression' || parent?.type === 'NewExpression') return parent.callee !== node;
  return /Statement$|^(Logical|Conditional|Assignment|Array)Expression$|^(VariableDeclarator|Property)$/.test(
    parent?.type ?? '',
  );
}

/** Replaces each read of the global `__DEV__`. Undefined where a local `process` is in the way, which Babel can rename. */
export function rewriteDevFlag(ast: Program, code: string): Edited | undefined {
  const chains = findGlobals(ast, code, ['__DEV__']);
  if (code.includes('process') && chains.some((chain) => isDeclaredIn(chain, 'process'))) return undefined;
  const check = devCheck();
  return edit(code, (text) => {
    for (const chain of chains) {
      const [use] = usesAlong(chain, '__DEV__');
      if (!use?.isRead) continue;
      // Without semicolons, a line that now starts with a parenthesis would call the one before it.
      const value = takesComparison(chain[0], chain[1]) ? check : `${use.opensStatement ? ';' : ''}(${check})`;
      text.update(use.start, use.end, (use.isShorthand ? '__DEV__: ' : '') + value);
    }
  });
}
