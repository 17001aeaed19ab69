import type { Node, Program } from 'estree';
import { isDeclaredIn, nodesAt } from '../../base/ast';
import { staticString } from '../../base/static-string';
import { pathOf } from '../../base/walk';

/** A fixed path that code builds from its own folder, in one of Node's ways. */
export interface FilePath {
  node: Node;
  /** From the module's folder, as a URL spells it. */
  address: string;
}

/** What follows `start` in `start + '/a'` or in a template that begins with it, if that is fixed. */
export function textAfter(start: Node, parent: Node | undefined): string | undefined {
  if (parent?.type === 'BinaryExpression' && parent.operator === '+' && parent.left === start)
    return staticString(parent.right);
  const [before, after, more] = parent?.type === 'TemplateLiteral' ? parent.quasis : [];
  return before?.value.raw === '' && !more ? (after?.value.cooked ?? undefined) : undefined;
}

/** The parts that `call` adds to `folder`, as in `join(folder, 'a', 'b')`. */
function partsAfter(folder: Node, call: Node | undefined): (string | undefined)[] {
  if (call?.type !== 'CallExpression') return [textAfter(folder, call)?.match(/^\/(.*)/)?.[1]];
  const isJoin = call.arguments[0] === folder && /(^|\.)(join|resolve)$/.test(pathOf(call.callee));
  return isJoin ? call.arguments.slice(1).map(staticString) : [];
}

/** `join(__dirname, 'a')`, `import.meta.dirname + '/a'`, `require.resolve('./a')` and their like. */
export function filePathsIn(ast: Program, code: string): FilePath[] {
  return [...code.matchAll(/\b(__dirname|(?<=import\.meta\.)dirname|(?<=\brequire\.)resolve)\b/g)].flatMap((match) => {
    const chain = nodesAt(ast, match.index);
    if (chain[0]?.type !== 'Identifier') return [];
    const [start, node] = match[0] === '__dirname' ? chain : chain.slice(1);
    if (!start || !node) return [];
    // A top-level `__dirname` is how ES modules make up for Node's. One in a function may be anything.
    if (match[0] === '__dirname' && isDeclaredIn(chain.slice(0, -1), '__dirname')) return [];
    const isRequire = match[0] === 'resolve' && node.type === 'CallExpression' && node.callee === start;
    const parts = isRequire ? node.arguments.map(staticString) : partsAfter(start, node);
    const joined = parts.join('/');
    // A path of dots alone asks where the package is, and was written with the output in mind.
    if (parts.includes(undefined) || /^[./]*$/.test(joined) || (isRequire && !joined.startsWith('.'))) return [];
    const address = joined.replace(/[%#?]/g, encodeURIComponent);
    return { node, address: /^\.\.?\//.test(address) ? address : `./${address}` };
  });
}
