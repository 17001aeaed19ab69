import type { Node, Program } from 'estree';
import { childrenOf, findGlobals, spanOf } from '../../../base/ast';
import { isMember } from './chunk-body';
import { hasModuleSyntax } from '../job/module-kind';

/** The code at `at` reaches for the `exports` object, as `written`. */
export interface ExportsUse {
  written: string;
  at: number;
}

/** The first `this` that is the module's, other than in a compiler's `this && this.__helper`. */
function thisOfModule(ast: Program, code: string): Node | undefined {
  const stack: Node[] = code.includes('this') ? [ast] : [];
  for (let node = stack.pop(); node; node = stack.pop()) {
    if (node.type === 'ThisExpression') return node;
    const isHelper = node.type === 'LogicalExpression' && /^this && this\.__/.test(code.slice(spanOf(node).start));
    if (!isHelper && !/^(Function|ClassBody)/.test(node.type)) stack.push(...childrenOf(node).reverse());
  }
  return undefined;
}

/**
 * Where `tsc` makes CommonJS of a module's `export` statements, its code can also reach the object that they fill. A
 * bundle has no such object.
 */
export function exportsUseIn(ast: Program, code: string): ExportsUse | undefined {
  if (!hasModuleSyntax(ast)) return undefined;
  const hasExports = ast.body.some(({ type }) => type.startsWith('Export'));
  for (const [name, parent, above] of hasExports ? findGlobals(ast, code, ['module', 'exports']) : []) {
    const isWhole = isMember(parent, 'module', 'exports');
    const around = isWhole ? above : parent;
    if ((!isWhole && name.name === 'module') || (around?.type === 'UnaryExpression' && around.operator === 'typeof'))
      continue;
    return { written: isWhole ? 'module.exports' : 'exports', at: spanOf(name).start };
  }
  const found = thisOfModule(ast, code);
  return found && { written: 'the top-level this', at: spanOf(found).start };
}
