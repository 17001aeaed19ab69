import type { Node, Program } from 'estree';
import type { Plugin } from 'rollup';
import { findGlobals, nodesAt, spanOf } from '../../../base/ast';
import { isJavaScript, isOwnCode, isTypeScript } from '../../../base/file-kinds';
import { knownStart } from '../../../base/static-string';
import { declaredBy, isMember } from '../interop/chunk-body';
import type { JobContext } from '../job/context';
import { sourcePlace } from '../job/source-place';
import { earlyRequires, type Finding } from './early-requires';

/** Whether a path is sure to start with `./` or `../`. `above` holds the nodes around it, which may declare it. */
function isRelativePath(node: Node | null | undefined, above: readonly Node[]): boolean {
  if (node?.type === 'ConditionalExpression')
    return [node.consequent, node.alternate].some((one) => isRelativePath(one, above));
  if (node?.type !== 'Identifier') return Boolean(node && /^\.\.?\//.test(knownStart(node).text));
  const statements = above.flatMap((one): Node[] => ('body' in one && Array.isArray(one.body) ? one.body : []));
  return isRelativePath(statements.flatMap(declaredBy).find(([name]) => name === node.name)?.[1], []);
}

function isComputedPath(node: Node | undefined, above: readonly Node[]): boolean {
  const isPlain = node?.type === 'Literal' || (node?.type === 'TemplateLiteral' && node.expressions.length === 0);
  return !isPlain && isRelativePath(node, above);
}

function computedImports(ast: Program, code: string): Finding[] {
  return [...code.matchAll(/\bimport\s*\(/g)].flatMap(({ index }) => {
    const [node, ...above] = nodesAt(ast, index);
    if (node?.type !== 'ImportExpression' || !isComputedPath(node.source, above)) return [];
    const remedy = 'Name each file in an import() of its own, or ship the files with "assets".';
    return { node, problem: 'import() of a computed path is not bundled.', remedy };
  });
}

/** Warns of each `import()` and `require` that a bundle cannot follow, or cannot run when the sources would. */
export function checkOrder(context: JobContext): Plugin {
  const { project, warn } = context;
  const { root } = project;
  const findEarly = earlyRequires(context);

  function requires(ast: Program, code: string, id: string): Finding[] {
    return findGlobals(ast, code, ['require']).flatMap(([name, parent, ...above]): Finding[] => {
      const [outer] = above;
      if (isMember(parent, 'require', 'resolve') && outer?.type === 'CallExpression') {
        // The `paths` feature knows whether a plain path of the project's own leads anywhere.
        if (isOwnCode(root, id) && outer.arguments[0]?.type === 'Literal') return [];
        if (!isRelativePath(outer.arguments[0], above)) return [];
        const remedy = 'Ship the file with new URL(\'./file\', import.meta.url), or with "assets".';
        return [
          { node: outer, problem: 'require.resolve() looks beside the built file, not beside this one.', remedy },
        ];
      }
      if (parent?.type !== 'CallExpression' || parent.callee !== name) return [];
      if (!isComputedPath(parent.arguments[0], above)) return isOwnCode(root, id) ? findEarly(parent, above, id) : [];
      const remedy = 'Name each file in a require() of its own, or ship the files with "assets".';
      return [{ node: parent, problem: 'require() of a computed path is not bundled.', remedy }];
    });
  }

  return {
    name: 'check-order',
    transform(code, id) {
      if (id.startsWith('\0') || !(isJavaScript(id) || isTypeScript(id))) return null;
      // A call with one plain string is the usual case, and only a `require` of the project's own can be at fault then.
      const isComputed = /\b(import|require)\s*(\((?!\s*(['"])[^'"]*\3\s*\))|\.resolve\b)/.test(code);
      if (!isComputed && !(isOwnCode(root, id) && /\brequire\s*\(/.test(code))) return null;
      const ast = this.parse(code, { allowReturnOutsideFunction: true });
      for (const { node, problem, remedy } of [...requires(ast, code, id), ...computedImports(ast, code)]) {
        const where = sourcePlace(this, root, { id, code }, spanOf(node).start);
        const ofPackage = 'Keep this package out of the bundle: list it in "dependencies", and not in "inline".';
        warn({ where, problem, remedy: isOwnCode(root, id) ? remedy : ofPackage });
      }
      return null;
    },
  };
}
