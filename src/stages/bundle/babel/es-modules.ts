import { types as t, type PluginObj, type TransformOptions } from '@babel/core';
import type { JobContext } from '../job/context';

type Wrap = TransformOptions['wrapPluginVisitorMethod'];

/** Babel's plugins that turn an ES module into another kind, or `import()` into `require`. */
const MODULE_TRANSFORM = /^(transform-modules-\w+|(transform|proposal)-dynamic-import)$/;

/** Makes those plugins do nothing, whichever preset has brought them. */
export function skipModuleTransforms(theirs: Wrap): Wrap {
  return (plugin, kind, visit) => (MODULE_TRANSFORM.test(plugin) ? () => {} : (theirs?.(plugin, kind, visit) ?? visit));
}

const isExport = (node: t.Node): boolean => t.isExportDeclaration(node) && node.exportKind !== 'type';

const isImport = (node: t.Node): boolean => t.isImportDeclaration(node) && node.importKind !== 'type';

/** Whether a program uses `exports`, `require`, `define` or `System` as the older kinds of module do. */
function hasModuleWrapper(program: t.Program): boolean {
  let isFound = false;
  t.traverseFast(program, (node) => {
    const used = t.isCallExpression(node) ? node.callee : t.isMemberExpression(node) ? node.object : undefined;
    isFound ||= t.isIdentifier(used) && /^(exports|require|define|System)$/.test(used.name);
  });
  return isFound;
}

/** Warns if some other plugin of the user's has made CommonJS or the like of an ES module. */
export function watchExports({ warn }: JobContext): PluginObj<{ mark?: (node: t.Node) => boolean }> {
  return {
    visitor: {},
    pre({ ast: { program } }) {
      if (program.body.some(isExport)) this.mark = isExport;
      else if (program.body.some(isImport) && !hasModuleWrapper(program)) this.mark = isImport;
    },
    post({ ast: { program } }) {
      if (!this.mark || program.body.some(this.mark) || !hasModuleWrapper(program)) return;
      warn({
        where: 'Babel config',
        problem: 'turns ES modules into another kind before they are bundled, so the outputs may lose their exports.',
        remedy:
          'Set "modules": false on the preset, move it to "env": { "test": ... }, or build with --no-babelConfig.',
      });
    },
  };
}
