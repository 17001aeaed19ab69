import type { Node, Program } from 'estree';
import { nodesAt, spanOf, statementAt } from '../../../base/ast';

const WORD = /[\w$]/;

function isVariableAt(statement: Node, offset: number, name: string): boolean {
  const [leaf, parent] = nodesAt(statement, offset);
  const key = parent && 'computed' in parent && !parent.computed && ('key' in parent ? parent.key : parent.property);
  const isShorthand = parent?.type === 'Property' && parent.shorthand;
  return leaf !== undefined && 'name' in leaf && leaf.name === name && (leaf !== key || isShorthand);
}

/** Gives the top-level statements that have a variable of some name. It looks only where the text has that name. */
export function userFinder(ast: Program, code: string): (name: string) => Node[] {
  const known = new Map<string, Node[]>();
  function find(name: string): Node[] {
    const users: Node[] = [];
    for (let at = code.indexOf(name); at >= 0; at = code.indexOf(name, at + 1)) {
      if (WORD.test(code.charAt(at - 1) + code.charAt(at + name.length))) continue;
      const statement = statementAt(ast.body, at);
      if (!statement || !isVariableAt(statement, at, name)) continue;
      users.push(statement);
      at = spanOf(statement).end - 1;
    }
    return users;
  }
  return (name) => known.get(name) ?? (known.set(name, find(name)).get(name) as Node[]);
}
