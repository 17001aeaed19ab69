import type { Node } from 'estree';
import type { Plugin } from 'rollup';
import { edit, findGlobals, spanOf } from '../../../base/ast';
import { isOwnCode } from '../../../base/file-kinds';
import { isMember, isNamed } from '../interop/chunk-body';
import type { JobContext } from '../job/context';

const IN_COMMONJS = '(!!require.main && require.main.filename === __filename)';
const IN_ESM = `(!!process.argv[1] && require('node:fs').realpathSync(process.argv[1]) === require('node:url').fileURLToPath(import.meta.url))`;

function isMainCheck(node: Node | undefined): node is Node & { type: 'BinaryExpression' } {
  if (node?.type !== 'BinaryExpression' || !/^[=!]==?$/.test(node.operator)) return false;
  const sides = [node.left, node.right];
  return sides.some((one) => isMember(one, 'require', 'main')) && sides.some((one) => isNamed(one, 'module'));
}

/** Keeps `require.main === module` true in an entry that Node runs as the program, and false in what it imports. */
export function mainCheck({ project, job }: JobContext): Plugin | undefined {
  const isMain = job.format === 'cjs' ? IN_COMMONJS : job.format === 'esm' && job.target === 'node' && IN_ESM;
  if (!isMain) return undefined;
  return {
    name: 'main-check',
    transform(code, id) {
      if (!code.includes('require.main') || !isOwnCode(project.root, id)) return null;
      const ast = this.parse(code, { allowReturnOutsideFunction: true });
      const value = job.entries.some(({ source }) => source === id) ? isMain : 'false';
      return edit(code, (text) => {
        for (const [, check] of findGlobals(ast, code, ['module'])) {
          // `!!` and not a parenthesis first, which without semicolons would call the line before.
          if (isMainCheck(check))
            text.update(spanOf(check).start, spanOf(check).end, `${check.operator[0] === '!' ? '!' : '!!'}${value}`);
        }
      });
    },
  };
}
