import type { Node, Program } from 'estree';
import { findGlobals, isWritten, nodesAt, spanOf } from './ast';

/** Code without this has no `import()` and no `import.meta`. */
export const IMPORT_IN_EXPRESSION = /\bimport\s*[(./]/;

/** One way to see a use of a global: `a.b.c` is a use of `a`, of `a.b` and of `a.b.c`. */
export interface Use {
  name: string;
  start: number;
  end: number;
  isRead: boolean;
  /** It stands alone in an object literal, as key and value. */
  isShorthand: boolean;
  /** It opens a statement that follows others. */
  opensStatement: boolean;
}

/** The dotted names along a chain of nodes that starts at the identifier `first`. */
function dottedNames(chain: readonly Node[], first: string): string[] {
  const names = [first];
  for (let at = 1; ; at++) {
    const node = chain[at];
    if (node?.type !== 'MemberExpression' || node.object !== chain[at - 1]) return names;
    const { property, computed } = node;
    const key = computed
      ? property.type === 'Literal' && property.value
      : property.type === 'Identifier' && property.name;
    if (typeof key !== 'string') return names;
    names.push(`${names.at(-1)}.${key}`);
  }
}

/** The uses at one place, from short to long. `chain` is the identifier `first`, and then its ancestors. */
export function usesAlong(chain: readonly Node[], first: string): Use[] {
  const statement = chain.findIndex((one) => one.type === 'ExpressionStatement');
  const isInList =
    statement >= 0 && /^(Program|BlockStatement|StaticBlock|SwitchCase)$/.test(chain[statement + 1]?.type ?? '');
  return dottedNames(chain, first).map((name, at) => {
    const [node, ...above] = chain.slice(at) as [Node, ...Node[]];
    const [parent, grandparent] = above.filter((one) => one.type !== 'ChainExpression');
    const { start, end } = spanOf(node);
    return {
      name,
      start,
      end,
      isRead: !isWritten(above[0]?.type === 'ChainExpression' ? above[0] : node, parent, grandparent),
      isShorthand: parent?.type === 'Property' && parent.shorthand,
      opensStatement: isInList && spanOf(chain[statement] as Node).start === start,
    };
  });
}

/** For each place that uses one of the globals (`import` stands for `import.meta`), its uses from short to long. */
export function findUses(ast: Program, code: string, globals: readonly string[]): Use[][] {
  const metas = globals.includes('import') ? [...code.matchAll(/import\.meta/g)] : [];
  return [
    ...findGlobals(ast, code, globals).map((chain) => usesAlong(chain, chain[0].name)),
    ...metas
      .map(({ index }) => nodesAt(ast, index + 'import'.length))
      .filter(([node]) => node?.type === 'MetaProperty')
      .map((chain) => usesAlong(chain, 'import.meta')),
  ];
}
