import type { ExportSpecifier, Node } from 'estree';
import { parseAst } from 'rollup/parseAst';
import { childrenOf, spanOf } from '../../../base/ast';
import { exportName } from '../../shared/scan';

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

/** The name of a function or a class whose declaration runs no code. `classes` are those of that kind before it. */
function inertName(node: Node, classes: ReadonlySet<string>): string | undefined {
  if (node.type === 'FunctionDeclaration') return node.id?.name;
  if (node.type === 'ClassDeclaration') {
    const { id, superClass, body } = node;
    const runsNothing = body.body.every(
      (member) =>
        member.type !== 'StaticBlock' && !member.computed && (member.type === 'MethodDefinition' || !member.static),
    );
    const isRooted = !superClass || (superClass.type === 'Identifier' && classes.has(superClass.name));
    return runsNothing && isRooted ? id?.name : undefined;
  }
  const [only, second] = node.type === 'VariableDeclaration' ? node.declarations : [];
  return only?.id.type === 'Identifier' && !second && only.init?.type.includes('Function') ? only.id.name : undefined;
}

/**
 * Gives a module's text with just one of its exports, less the functions and classes that nothing left in it mentions.
 * Rollup would drop those too, but only after analysing them, once for every export. No other statement may go:
 * even one that Rollup drops, such as a pure call, changes what else it keeps.
 */
export function slicer(code: string): (exported: string) => string {
  const { body } = parseAst(code);
  const declarations = new Map<string, Part[]>();
  const specifiers: ExportSpecifier[] = [];
  const always: Part[] = [];
  const classes = new Set<string>();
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
    const name = inertName(node, classes);
    if (name === undefined) always.push(part);
    else declarations.set(name, [...(declarations.get(name) ?? []), part]);
    if (name !== undefined && node.type === 'ClassDeclaration') classes.add(name);
    return [part];
  });
  if (parts.some(({ mentions }) => mentions.has('eval'))) return () => code;

  return (exported) => {
    const specifier = specifiers.find((one) => exportName(one.exported) === exported);
    const kept = new Set([...always, ...((specifier && declarations.get(exportName(specifier.local))) ?? [])]);
    for (const { mentions } of kept) {
      for (const name of mentions) for (const part of declarations.get(name) ?? []) kept.add(part);
    }
    const list = specifier ? code.slice(spanOf(specifier).start, spanOf(specifier).end) : '';
    return `${parts.flatMap((part) => (kept.has(part) ? part.text : [])).join('')}export { ${list} };`;
  };
}
