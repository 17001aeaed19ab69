import type { Node } from 'estree';
import { parseAst } from 'rollup/parseAst';
import { childrenOf, spanOf } from '../../../base/ast';
import type { Position } from './source-map';
import type { Effect } from './types';

const WIDTH = 80;

/** Whether evaluating a declaration runs code that a bundler cannot see through. */
function runsCode(node: Node, code: string): boolean {
  if (node.type.includes('Function') || (node.type === 'PropertyDefinition' && !node.static)) return false;
  if (/^(Call|New)Expression$/.test(node.type)) {
    const { start } = spanOf(node);
    const isPure = /[@#]__PURE__\s*\*\/[\s(]*$/.test(code.slice(Math.max(0, start - 40), start));
    const isKnown = /^(new (Weak)?(Map|Set)|Symbol(\.for)?|Object\.(create|freeze))\(/.test(
      code.slice(start, start + 20),
    );
    if (!isPure && !isKnown) return true;
  }
  return (
    /^(Await|TaggedTemplate|Assignment|Update)Expression$/.test(node.type) ||
    childrenOf(node).some((child) => runsCode(child, code))
  );
}

function declaredBy(node: Node): string[] {
  const patterns =
    node.type === 'VariableDeclaration' ? node.declarations.map(({ id }) => id) : 'id' in node ? [node.id] : [];
  return patterns.flatMap((id) => (id ? identifiers(id) : []));
}

function identifiers(node: Node): string[] {
  return node.type === 'Identifier' ? [node.name] : childrenOf(node).flatMap(identifiers);
}

/**
 * Among the statements left when nothing is imported, those that are there in their own right. The others are
 * declarations that these need. `locate` names the source of a position in `code`.
 */
export function findEffects(code: string, locate: (position: Omit<Position, 'source'>) => string): Effect[] {
  const statements: Node[] = parseAst(code).body.filter(({ type }) => !/^(Import|Export|Empty)/.test(type));
  const mentions = new Map<string, number>();
  for (const node of statements)
    for (const name of new Set(identifiers(node))) mentions.set(name, (mentions.get(name) ?? 0) + 1);
  const isCause = (node: Node): boolean => {
    if (node.type === 'FunctionDeclaration') return false;
    const isNeeded =
      node.type.endsWith('Declaration') && declaredBy(node).some((name) => (mentions.get(name) ?? 0) > 1);
    return !isNeeded || runsCode(node, code);
  };
  return statements.filter(isCause).map((node) => {
    const { start, end } = spanOf(node);
    const before = code.slice(0, start).split('\n');
    const text = code.slice(start, end).replace(/\/\*\s*[@#]__PURE__\s*\*\/\s*/g, '');
    const shown = text.split('\n', 1).join('').slice(0, WIDTH);
    return {
      where: locate({ line: before.length, column: before.at(-1)?.length ?? 0 }),
      code: shown === text ? text : `${shown} …`,
    };
  });
}
