import type { BlockStatement, Node, Program } from 'estree';
import { isDeclaredIn, isFunction, spanOf } from '../../../base/ast';
import { boundBy } from '../../../base/walk';
import { sureParts } from '../order/early-reads';

/** The code at `at` uses the variable `name`, itself or through a call, before its `let`, `const` or `class` has run. */
export interface UndeclaredRead {
  name: string;
  at: number;
}

interface Declarations {
  /** The offset from which each variable can be used. */
  ready: Map<string, number>;
  functions: Map<string, Node>;
  /** Whether any of the variables is mentioned before it is ready. */
  isMentionedEarly: boolean;
}

function declarationsIn(block: Program | BlockStatement, code: string): Declarations {
  const found: Declarations = { ready: new Map(), functions: new Map(), isMentionedEarly: block.type === 'Program' };
  const declare = (id: Node, from: number): void => {
    for (const name of boundBy(id)) {
      found.ready.set(name, from);
      found.isMentionedEarly ||= code.slice(spanOf(block).start, from).split(name, 3).length > 2;
    }
  };
  for (const statement of block.body) {
    const node = (('declaration' in statement && statement.declaration) || statement) as Node;
    if (node.type === 'FunctionDeclaration' && node.id) found.functions.set(node.id.name, node);
    // A class's static members can use it already.
    if (node.type === 'ClassDeclaration' && node.id) declare(node.id, spanOf(node.id).end);
    if (node.type !== 'VariableDeclaration' || node.kind === 'var') continue;
    for (const declarator of node.declarations) {
      const { id, init } = declarator;
      declare(id, spanOf(declarator).end);
      if (node.kind === 'const' && id.type === 'Identifier' && init && isFunction(init))
        found.functions.set(id.name, init);
    }
  }
  return found;
}

/** A node that is sure to run. `at` is the call that led into its function, if one did. */
interface Step {
  node: Node;
  outer?: Step;
  at?: number;
}

function isShadowed({ outer }: Step, name: string): boolean {
  for (let step = outer; step; step = step.outer) if (isDeclaredIn([step.node], name)) return true;
  return false;
}

function partsOf(node: Node): ReturnType<typeof sureParts> {
  if (node.type === 'VariableDeclarator') return [node.init];
  return node.type === 'ChainExpression' ? [] : sureParts(node);
}

/** The first use of one of a block's variables that is sure to throw, if its statement runs. */
export function undeclaredReadIn(block: Program | BlockStatement, code: string): UndeclaredRead | undefined {
  const { ready, functions, isMentionedEarly } = declarationsIn(block, code);
  if (!isMentionedEarly && functions.size === 0) return undefined;
  const last = [...ready.values()].at(-1) ?? 0;
  const stack = (block.body as Node[])
    .flatMap((node): Step[] => (spanOf(node).start < last ? [{ node }] : []))
    .reverse();
  const entered = new Set<Node>();
  for (let step = stack.pop(); step; step = stack.pop()) {
    const { node, at = spanOf(node).start } = step;
    if (node.type === 'Identifier' && at < (ready.get(node.name) ?? 0) && !isShadowed(step, node.name))
      return { name: node.name, at };
    for (const part of partsOf(node)) if (part) stack.push({ node: part, outer: step, at: step.at });
    if (node.type !== 'CallExpression' && node.type !== 'NewExpression') continue;
    const { callee } = node;
    const called = callee.type === 'Identifier' ? functions.get(callee.name) : callee;
    if (!called || !isFunction(called) || called.async || called.generator || entered.has(called)) continue;
    if (callee.type === 'Identifier' && isShadowed(step, callee.name)) continue;
    entered.add(called);
    stack.push({ node: called.body, outer: { node: called, outer: called === callee ? step : undefined }, at });
  }
  return undefined;
}
