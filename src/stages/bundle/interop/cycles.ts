import type { Node, Program } from 'estree';
import type MagicString from 'magic-string';
import { spanOf } from '../../../base/ast';
import { boundBy } from '../../../base/walk';
import { runOrder } from '../order/graph';
import { isNamed, type ChunkFacts } from './chunk-body';

// In a cycle of chunks, one runs while another is half done. The linker writes as if each ran to its end first.

export function isInCycle({ fileName, imports }: ChunkFacts, chunks: Record<string, ChunkFacts>): boolean {
  return runOrder(imports, (name) => chunks[name]?.imports ?? []).includes(fileName);
}

function textOf({ original }: MagicString, node: Node): string {
  return original.slice(spanOf(node).start, spanOf(node).end);
}

/** The top-level statement that declares each name. */
function declarationsIn({ body }: Program): Map<string, Node> {
  return new Map(body.flatMap((node) => boundBy(node).map((name) => [name, node] as const)));
}

/**
 * Sets each of a CommonJS chunk's exports as soon as it has its value, as `tsc` does: functions before anything is
 * required, the rest where they are declared, and what it passes on from another chunk through a getter.
 */
export function exportEarly(text: MagicString, ast: Program, generated: readonly Node[]): void {
  const declarations = declarationsIn(ast);
  const top = spanOf(ast.body.find((node) => !('directive' in node)) ?? ast).start;
  for (const statement of generated) {
    const assignment = statement.type === 'ExpressionStatement' ? statement.expression : undefined;
    if (assignment?.type !== 'AssignmentExpression' || assignment.left.type !== 'MemberExpression') continue;
    const { left, right } = assignment;
    const declaration = right.type === 'Identifier' ? declarations.get(right.name) : undefined;
    if (!isNamed(left.object, 'exports') || (!declaration && right.type !== 'MemberExpression')) continue;
    const { start, end } = spanOf(statement);
    text.remove(start, text.original[end] === '\n' ? end + 1 : end);
    if (!declaration) {
      const name = left.computed ? textOf(text, left.property) : `"${textOf(text, left.property)}"`;
      const getter = `{ enumerable: true, get: function () { return ${textOf(text, right)}; } }`;
      text.appendLeft(start, `Object.defineProperty(exports, ${name}, ${getter});\n`);
    } else if (declaration.type === 'FunctionDeclaration') text.appendLeft(top, `${textOf(text, statement)}\n`);
    else text.appendLeft(spanOf(declaration).end, `\n${textOf(text, statement)}`);
  }
}

/** A namespace object reads what comes from another chunk when it is asked, as that may not have run yet. */
export function readNamespacesLate(text: MagicString, ast: Program, generated: readonly Node[]): void {
  const declarations = declarationsIn(ast);
  const values = generated.flatMap((node) => (node.type === 'VariableDeclaration' ? node.declarations : []));
  for (const { init } of values) {
    // With a package's names, it is `_mergeNamespaces({ … }, [dep])`.
    const object = init?.type === 'CallExpression' ? init.arguments[0] : init;
    for (const member of object?.type === 'ObjectExpression' ? object.properties : []) {
      if (member.type !== 'Property' || member.kind !== 'init' || member.computed) continue;
      const { key, value } = member;
      if (value.type === 'Identifier' ? declarations.has(value.name) : value.type !== 'MemberExpression') continue;
      const { start, end } = spanOf(member);
      text.update(start, end, `get ${textOf(text, key)} () { return ${textOf(text, value)}; }`);
    }
  }
}
