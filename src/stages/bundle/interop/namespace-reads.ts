import type { Node, Program } from 'estree';
import { findGlobals, isFunction } from '../../../base/ast';
import { linksOf } from '../../../base/module-links';
import { keyName } from '../../../base/walk';

/** The keys that code reads of a namespace. An undefined one stands for a use that may read any. */
export type Reads = (string | undefined)[];

const ANY: Reads = [undefined];

/** What a pattern takes of a value. Where it is a name, `scope` holds the code that can use it. */
function takenBy(pattern: Node, scope: readonly Node[], code: string): Reads {
  if (pattern.type === 'ObjectPattern')
    return pattern.properties.map((one) => ('key' in one ? keyName(one.key, one.computed) : undefined));
  if (pattern.type !== 'Identifier') return ANY;
  const program = { type: 'Program', body: scope } as Program;
  if ([...linksOf(program).exports.values()].includes(pattern.name)) return ANY;
  return findGlobals(program, code, [pattern.name]).flatMap(([use, parent]) => readBy(use, parent, code));
}

function readBy(value: Node, parent: Node | undefined, code: string): Reads {
  if (parent?.type === 'MemberExpression' && parent.object === value)
    return [keyName(parent.property, parent.computed)];
  const isTakenApart = parent?.type === 'VariableDeclarator' && parent.id.type === 'ObjectPattern';
  return isTakenApart ? takenBy(parent.id, [], code) : ANY;
}

/** What a module reads of the name that `import * as` gives it. */
export function readsOfImport(ast: Program, local: Node, code: string): Reads {
  const rest = ast.body.filter(({ type }) => type !== 'ImportDeclaration');
  return takenBy(local, rest, code);
}

/** What is read of the result of an `import()`. `above` holds the nodes around it, innermost first. */
export function readsOfLazyImport([parent, outer, statement, block]: readonly Node[], code: string): Reads {
  if (parent?.type === 'AwaitExpression') {
    const isKept = outer?.type === 'VariableDeclarator' && outer.id.type === 'Identifier';
    if (!isKept) return readBy(parent, outer, code);
    const isPlain = statement?.type === 'VariableDeclaration' && statement.declarations.length === 1;
    if (!isPlain || !(block?.type === 'BlockStatement' || block?.type === 'Program')) return ANY;
    const rest = (block.body as Node[]).filter((one) => one !== statement);
    return takenBy(outer.id, rest, code);
  }
  const isThen = parent?.type === 'MemberExpression' && keyName(parent.property, parent.computed) === 'then';
  const [callback] = isThen && outer?.type === 'CallExpression' ? outer.arguments : [];
  if (!callback || !isFunction(callback)) return ANY;
  return callback.params[0] ? takenBy(callback.params[0], [callback.body], code) : [];
}
