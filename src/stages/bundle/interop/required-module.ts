import type { PluginContext } from 'rollup';
import { isOwnCode } from '../../../base/file-kinds';

/** The module that @rollup/plugin-commonjs puts between a `require` and a bundled module. */
const MODULE_PROXY = /^\0(.+)\?commonjs-proxy$/;

const EXPORTS_OF = `function exportsOf(all) {
  var made = Object.defineProperty({}, '__esModule', { value: true });
  Object.keys(all).forEach(function (name) {
    if (name !== '__esModule') Object.defineProperty(made, name, { enumerable: true, get: function () { return all[name]; } });
  });
  return made;
}`;

/** The ES module of the project's own that such a module stands for. */
export function requiredModuleOf(root: string, id: string): string | undefined {
  const [, source] = MODULE_PROXY.exec(id) ?? [];
  return source !== undefined && isOwnCode(root, source) ? source : undefined;
}

/** The code of that module. The plugin's own gives a function, and not an object, where the default export is one. */
export async function requiredModule(rollup: PluginContext, source: string): Promise<string | undefined> {
  const { meta, hasDefaultExport } = await rollup.load({ id: source });
  if (!hasDefaultExport || (meta.commonjs as { isCommonJS?: unknown } | undefined)?.isCommonJS) return undefined;
  return `import * as all from ${JSON.stringify(source)};\n${EXPORTS_OF}\nexport default /*@__PURE__*/exportsOf(all);`;
}
