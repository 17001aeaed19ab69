import type { Program, Statement } from 'estree';
import type { Plugin } from 'rollup';
import { edit, spanOf } from '../../../base/ast';
import type { JobContext } from '../job/context';
import { hasGlobals } from '../job/externals';

/** The statement that chooses a loader, in the short wrapper `(function (factory) { … })(…)`. */
function choiceOfShortWrapper({ body }: Program): Statement | undefined {
  const last = body.at(-1);
  const call = last?.type === 'ExpressionStatement' ? last.expression : undefined;
  const wrapper = call?.type === 'CallExpression' ? call.callee : undefined;
  return wrapper?.type === 'FunctionExpression' && wrapper.params.length === 1 ? wrapper.body.body[0] : undefined;
}

/** In a script, Rollup leaves the attributes off an `import()`. */
const keepAttributes: Plugin['renderDynamicImport'] = ({ targetModuleAttributes: attributes }) =>
  Object.keys(attributes).length > 0 ? { left: 'import(', right: `, { with: ${JSON.stringify(attributes)} })` } : null;

/** Rollup gives a UMD file no branch for CommonJS if it neither exports nor imports a name, and so loses `import 'polyfill'`. */
export function umdRequires({ job, linker }: JobContext): Plugin | undefined {
  if (!hasGlobals(job)) return undefined;
  const plugin = { name: 'umd-requires', ...(linker === 'rollup' && { renderDynamicImport: keepAttributes }) };
  if (job.format !== 'umd') return plugin;
  return {
    ...plugin,
    renderChunk: {
      // Before a minifier reshapes the wrapper.
      order: 'pre',
      handler(code, { imports, exports }) {
        const choice = imports.length > 0 && exports.length === 0 && choiceOfShortWrapper(this.parse(code));
        if (!choice) return null;
        const requires = imports.map((id) => `require(${JSON.stringify(id)})`).join(', ');
        const branch = `typeof exports === 'object' && typeof module !== 'undefined' ? factory(${requires}) : `;
        return edit(code, (text) => text.appendLeft(spanOf(choice).start, branch));
      },
    },
  };
}
