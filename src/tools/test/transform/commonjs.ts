import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { template, type NodePath, type PluginItem, type PluginObj } from '@babel/core';
import { UserError } from '../../../base/errors';

const RESOLVE = `(id) => require('node:url').pathToFileURL(require.resolve(id)).href`;

function rejectTopLevelAwait(at: NodePath): void {
  if (at.getFunctionParent()) return;
  throw new UserError(
    'top-level await',
    'cannot run as CommonJS.',
    'Move it into a function, or run with NODE_OPTIONS=--experimental-vm-modules and set "extensionsToTreatAsEsm".',
  );
}

/** What Babel's own module transform leaves. */
function moduleFeatures(): PluginObj {
  return {
    visitor: {
      AwaitExpression: rejectTopLevelAwait,
      ForOfStatement: (at) => void (at.node.await && rejectTopLevelAwait(at)),
      MetaProperty(at, { filename = '' }) {
        if (at.node.meta.name !== 'import') return;
        const meta = JSON.stringify({ url: pathToFileURL(filename).href, filename, dirname: path.dirname(filename) });
        at.replaceWith(template.expression(`({ ...${meta}, resolve: ${RESOLVE} })`, { placeholderPattern: false })());
      },
    },
  };
}

/** The Babel plugins that make CommonJS of an ES module. Babel sets up each distinct list anew, so there is one. */
export const COMMONJS_PLUGINS: PluginItem[] = [
  moduleFeatures,
  ...['export-namespace-from', 'dynamic-import', 'modules-commonjs'].map((name) =>
    require.resolve(`@babel/plugin-transform-${name}`),
  ),
];
