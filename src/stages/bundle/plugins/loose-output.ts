import type { Program } from 'estree';
import type MagicString from 'magic-string';
import type { Plugin } from 'rollup';
import { edit, spanOf } from '../../../base/ast';
import { walk } from '../../../base/walk';
import { factoryBody, isNamed } from '../interop/chunk-body';
import { loosenImports } from '../interop/loose-imports';
import type { JobContext } from '../job/context';

/** Cuts `typeof globalThis !== 'undefined' ? globalThis : global || self`, in a UMD wrapper, down to its last part. */
function shortenGlobal(text: MagicString, { body }: Program): void {
  for (const statement of body) {
    if (statement.type !== 'ExpressionStatement' || statement.expression.type !== 'CallExpression') continue;
    // A hook may have added a call of its own, but the wrapper is told by its parameters.
    const wrapper = statement.expression.callee;
    if (wrapper.type !== 'FunctionExpression' || !isNamed(wrapper.params[1], 'factory')) continue;
    walk(wrapper, (node) => {
      if (node.type === 'ConditionalExpression' && isNamed(node.consequent, 'globalThis'))
        text.remove(spanOf(node).start, spanOf(node.alternate).start);
    });
  }
}

/** Shortens the code that the linker writes around the modules, to what tsdx and microbundle wrote. */
export function looseOutput({ job, project }: JobContext): Plugin | undefined {
  const hasLooseImports = job.interop === 'loose' && job.format !== 'esm' && job.format !== 'system';
  // Where Node takes the file for an ES module, it has neither `this` nor `self`.
  const isModule = project.pkg.type === 'module' && job.entries.some(({ file }) => file.endsWith('.js'));
  const hasShortGlobal = job.level.loose && job.format === 'umd' && !isModule;
  if (!hasLooseImports && !hasShortGlobal) return undefined;
  return {
    name: 'loose-output',
    renderChunk: {
      // Before a user's plugin or a minifier reshapes that code.
      order: 'pre',
      handler(code, chunk, { format }) {
        const ast = this.parse(code);
        return edit(code, (text) => {
          if (hasLooseImports) loosenImports(text, format === 'cjs' ? ast.body : factoryBody(ast, chunk).statements);
          if (hasShortGlobal && format === 'umd') shortenGlobal(text, ast);
        });
      },
    },
  };
}
