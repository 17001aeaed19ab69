import type { ExportSpecifier, Node } from 'estree';
import { parseAst } from 'rollup/parseAst';
import { childrenOf, spanOf } from '../bundle/ast';
import { exportName } from '../check/scan';

interface Part {
  node: Node;
  /** With the comments before it, which may be annotations. */
  text: string;
  mentions: Set<string>;
}

function identifiersIn(root: Node): Set<string> {
  const names = new Set<string>();
  const pending = [root];
  for (let node = pending.pop(); node; node = pending.pop()) {
    if (node.type === 'Identifier') names.add(node.name);
    else if (node.type === 'MemberExpression' && !node.computed) pending.push(node.object);
    else for (const child of childrenOf(node)) pending.push(child);
  }
  return names;
}

/** Whether evaluating an expression does nothing, or only what an annotation disowns. */
function isInert(node: Node | null | undefined, code: string, declared: ReadonlySet<string>): boolean {
  if (!node || node.type === 'Literal' || node.type.includes('Function')) return true;
  if (node.type === 'Identifier') return declared.has(node.name);
  if (node.type === 'CallExpression' || node.type === 'NewExpression') {
    const { start } = spanOf(node);
    const isPure = /[@#]__PURE__\s*\*\/\s*$/.test(code.slice(Math.max(0, start - 20), start));
    return isPure && [node.callee, ...node.arguments].every((one) => isInert(one, code, declared));
  }
  if (node.type !== 'ClassDeclaration' && node.type !== 'ClassExpression') return false;
  const runsNothing = node.body.body.every(
    (member) =>
      member.type !== 'StaticBlock' &&
      (!member.computed || isInert(member.key, code, declared)) &&
      (!member.static || isInert(member.value, code, declared)),
  );
  return runsNothing && isInert(node.superClass, code, declared);
}

/** The name that a statement declares, if it declares just one, and the value that it gives it. */
function declarationOf(node: Node): [name: string, value?: Node | null] | undefined {
  if (node.type === 'FunctionDeclaration' || node.type === 'ClassDeclaration')
    return node.id ? [node.id.name, node] : undefined;
  const [only, second] = node.type === 'VariableDeclaration' ? node.declarations : [];
  return only?.id.type === 'Identifier' && !second ? [only.id.name, only.init] : undefined;
}

/**
 * Gives a module's text with just one of its exports, less the declarations that nothing left in it mentions. A bundler
 * would drop those anyway, but only after analysing them, once for every export. All that needs judgement stays.
 */
export function slicer(code: string): (exported: string) => string {
  const { body } = parseAst(code);
  const declarations = new Map<string, Part[]>();
  const specifiers: ExportSpecifier[] = [];
  const always: Part[] = [];
  const declared = new Set<string>();
  const parts = body.flatMap((node: Node, at): Part[] => {
    if (node.type === 'ExportNamedDeclaration' && !node.source && !node.declaration) {
      specifiers.push(...node.specifiers);
      return [];
    }
    const previous = body[at - 1];
    const part = {
      node,
      text: code.slice(previous ? spanOf(previous).end : 0, spanOf(node).end),

      mentions: identifiersIn(node),
    };
    const [name, value] = declarationOf(node) ?? [];
    if (name === undefined || !isInert(value, code, declared)) always.push(part);
    else declarations.set(name, [...(declarations.get(name) ?? []), part]);
    if (name !== undefined) declared.add(name);
    return [part];
  });
  if (parts.some(({ mentions }) => mentions.has('eval'))) return () => code;

  return (exported) => {
    const specifier = specifiers.find((one) => exportName(one.exported) === exported);
    const kept = new Set([...always, ...((specifier && declarations.get(exportName(specifier.local))) ?? [])]);
    for (const { mentions } of kept)
      for (const name of mentions) for (const part of declarations.get(name) ?? []) kept.add(part);
    const list = specifier ? code.slice(spanOf(specifier).start, spanOf(specifier).end) : '';
    const texts = parts
      .filter((part) => kept.has(part))
      .map(({ text, node }) =>
        /[;]$/.test(text) || /^(Function|Class)Declaration$/.test(node.type) ? text : `${text};`,
      );
    return `${texts.join('')}\nexport { ${list} };`;
  };
}
