import { isBuiltin } from 'node:module';
import createPlugin from '@rollup/plugin-commonjs';
import type { Plugin, TransformHook } from 'rollup';
import { isInstalled, isTypeScript } from '../../../base/file-kinds';
import { isRelative } from '../../project/resolve';
import type { JobContext } from '../job/context';
import { externalOption } from '../job/externals';

const REQUIRES_A_FILE = /\brequire\(\s*['"`]\.\.?\//;
const ASSIGNS_EXPORTS = /^\s*(module\.exports\s*=|exports\.\w+\s*=)/m;

/** Links CommonJS modules: bundled packages, the project's own, and TypeScript's `export =` and `import = require`. */
export function commonjs(context: JobContext): Plugin {
  const { project, job } = context;
  const isExternal = externalOption(context);
  const hasRequire = job.format === 'cjs' || (job.format === 'esm' && job.target === 'node');
  const plugin = createPlugin({
    extensions: ['.js', '.jsx', '.ts', '.tsx', '.cts'],
    transformMixedEsModules: true,
    requireReturnsDefault: (id) => id.endsWith('.json'),
    ignoreDynamicRequires: hasRequire,
    // Where the output has a `require`, one of an external package stays a call, and so runs when the source would.
    ignore: (id) => (isBuiltin(id) && job.format === 'esm') || (hasRequire && !isRelative(id) && isExternal(id)),
    // A file that is required inside `try` still has to be bundled.
    ignoreTryCatch: (id) => !isRelative(id),
  });
  const transform = plugin.transform as TransformHook;
  return {
    ...plugin,
    transform(code, id, ...rest) {
      const isOwnModule = !isInstalled(project.root, id) && (isTypeScript(id) || /^\s*(import|export)\b/m.test(code));
      const importsByRequire = !hasRequire && /^(const|var) [\w$]+ = require\(/m.test(code);
      const isUntouched =
        isOwnModule && !REQUIRES_A_FILE.test(code) && !ASSIGNS_EXPORTS.test(code) && !importsByRequire;
      return isUntouched ? { meta: { commonjs: { isCommonJS: false } } } : transform.call(this, code, id, ...rest);
    },
  };
}
