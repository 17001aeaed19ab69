import type { ExportSpecifier, Node } from 'estree';
import { parseAst } from 'rollup/parseAst';
import { childrenOf, spanOf } from '../bundle/ast';
import { exportName } from '../check/scan';

interface Part {
  text: string;
  mentions: Set<string>;
}

/** Every top-level name that a statement may mean, and some more. */
function mentionsIn(root: Node): Set<string> {
  const names = new Set<string>();
  const pending: [Node, hidden: readonly string[]][] = [[root, []]];
  for (let next = pending.pop(); next; next = pending.pop()) {
    const [node, outer] = next;
    const params =
      'params' in node ? node.params.map((one) => (one.type === 'AssignmentPattern' ? one.left : one)) : [];
    const hidden =
      params.length > 0 ? [...outer, ...params.flatMap((one) => (one.type === 'Identifier' ? [one.name] : []))] : outer;
    if (node.type === 'Identifier') {
      if (!hidden.includes(node.name)) names.add(node.name);
    } else if (node.type === 'MemberExpression' && !node.computed) pending.push([node.object, hidden]);
    else if ('key' in node && !node.computed) {
      if (node.value) pending.push([node.value, hidden]);
    } else for (const child of childrenOf(node)) pending.push([child, hidden]);
  }
  return names;
}

/** Whether evaluating a value looks as if it did nothing, or only what an annotation disowns. */
function isInert(node: Node | null | undefined, code: string): boolean {
  if (!node || node.type.includes('Function')) return true;
  if (node.type === 'CallExpression' || node.type === 'NewExpression') {
    const { start } = spanOf(node);
    if (!/[@#]__PURE__\s*\*\/\s*$/.test(code.slice(Math.max(0, start - 20), start))) return false;
  } else if (
    !/^(Literal|Identifier|(Object|Array|Member)Expression|Class\w+|Property|\w+Definition)$/.test(node.type)
  ) {
    return node.type === 'PrivateIdentifier';
  }
  if (node.type === 'PropertyDefinition' && !node.static && !node.computed) return true;
  return childrenOf(node).every((child) => isInert(child, code));
}

/** The one name that a statement declares, or gives a property, and the value. */
function subjectOf(node: Node): [name: string, value?: Node | null] | undefined {
  if (node.type === 'FunctionDeclaration' || node.type === 'ClassDeclaration')
    return node.id ? [node.id.name, node] : undefined;
  if (node.type === 'ExpressionStatement' && node.expression.type === 'AssignmentExpression') {
    const { left, right } = node.expression;
    const isProperty = left.type === 'MemberExpression' && !left.computed;
    return isProperty && left.object.type === 'Identifier' ? [left.object.name, right] : undefined;
  }
  const [only, second] = node.type === 'VariableDeclaration' ? node.declarations : [];
  return only?.id.type === 'Identifier' && !second ? [only.id.name, only.init] : undefined;
}

/**
 * Gives a module's text with one of its exports or none, less the declarations that nothing left in it mentions.
 * A bundler would drop those too, but only after analysing them, once for every export. What looks inert may not be,
 * so the caller holds the slice for no export against the whole.
 */
export function slicer(code: string): (exported?: string) => string {
  const { body } = parseAst(code);
  const bySubject = new Map<string, Part[]>();
  const specifiers: ExportSpecifier[] = [];
  const always: Part[] = [];
  const lineages = new Map<string, string[]>();
  const parts = body.flatMap((node: Node, at): Part[] => {
    if (node.type === 'ExportNamedDeclaration' && !node.source && !node.declaration) {
      specifiers.push(...node.specifiers);
      return [];
    }
    const [previous, { start, end }] = [body[at - 1], spanOf(node)];
    const comments = code.slice(previous ? spanOf(previous).end : 0, start);
    const ending = code[end - 1] === ';' || /^(Function|Class)Declaration$/.test(node.type) ? '\n' : ';\n';
    const part = {
      text: (/[@#]__/.test(comments) ? comments : '') + code.slice(start, end) + ending,
      mentions: mentionsIn(node),
    };
    const [name, value] = subjectOf(node) ?? [];
    const isAssignment = node.type === 'ExpressionStatement';
    // Once a class escapes, a bundler takes assignments to its subclasses for effects, as it may have gained setters.
    const owners = name === undefined ? undefined : isAssignment ? lineages.get(name) : [name];
    if (!owners || !isInert(value, code)) always.push(part);
    else for (const owner of owners) bySubject.set(owner, [...(bySubject.get(owner) ?? []), part]);
    if (name !== undefined && node.type === 'ClassDeclaration') {
      const above = node.superClass ? node.superClass.type === 'Identifier' && lineages.get(node.superClass.name) : [];
      if (above) lineages.set(name, [name, ...above]);
    }
    return [part];
  });
  if (parts.some(({ mentions }) => mentions.has('eval'))) return () => code;

  return (exported) => {
    const specifier = specifiers.find((one) => exportName(one.exported) === exported);
    const kept = new Set([...always, ...((specifier && bySubject.get(exportName(specifier.local))) ?? [])]);
    for (const { mentions } of kept) {
      for (const name of mentions) for (const part of bySubject.get(name) ?? []) kept.add(part);
    }
    const list = specifier ? code.slice(spanOf(specifier).start, spanOf(specifier).end) : '';
    return `${parts.flatMap((part) => (kept.has(part) ? part.text : [])).join('')}export { ${list} };`;
  };
}
