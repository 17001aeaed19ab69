import type { Node } from 'estree';
import type { Plugin } from 'rollup';
import { isOwnCode, isTypeScript } from '../../../base/file-kinds';
import { isFile, relativeTo } from '../../../base/paths';
import { readText } from '../../../base/read-text';
import { findGlobals, spanOf } from '../../../base/ast';
import type { JobContext } from '../job/context';
import { resolveOwn } from '../job/externals';

/** Warns where a bundle cannot run its modules when the sources would. */
export function checkOrder(context: JobContext): Plugin {
  const { project, warn } = context;
  const { root } = project;

  function checkRequire(call: Node | undefined, ancestors: readonly Node[], code: string, id: string): void {
    const argument = call?.type === 'CallExpression' ? call.arguments[0] : undefined;
    if (!argument || !/^['"`]\.\.?\//.test(code.slice(spanOf(argument).start, spanOf(argument).end))) return;
    const where = relativeTo(root, id);
    if (argument.type !== 'Literal') {
      if (argument.type === 'TemplateLiteral' && argument.expressions.length === 0) return;
      return warn({
        where,
        problem: 'require() of a computed path is not bundled.',
        remedy: 'Name each file in a require() of its own.',
      });
    }
    const target = resolveOwn(context, String(argument.value), id);
    if (
      !target ||
      !isFile(target) ||
      !ancestors.some((node) => /Function|^(If|Try)Statement|^(Conditional|Logical)/.test(node.type))
    )
      return;
    if ((isTypeScript(target) && !target.endsWith('.cts')) || /^\s*(import|export)\b/m.test(readText(target))) {
      const problem = `requires ${relativeTo(root, target)} lazily, but a bundle runs an ES module as it loads.`;
      warn({ where, problem, remedy: 'Use import() where it has to run later, and a plain import where it need not.' });
    }
  }

  return {
    name: 'check-order',
    transform(code, id) {
      if (!isOwnCode(root, id)) return null;
      if (!/\brequire\(\s*['"`]\./.test(code)) return null;
      const ast = this.parse(code, { allowReturnOutsideFunction: true });
      for (const [, call, ...ancestors] of findGlobals(ast, code, ['require'])) checkRequire(call, ancestors, code, id);
      return null;
    },
  };
}
