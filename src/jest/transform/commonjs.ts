import path from 'node:path';
import { pathToFileURL } from 'node:url';
import type { NodePath, PluginItem, PluginObj } from '@babel/core';
import { replaceGlobals } from './replace-globals';

/** Its own message is a bare syntax error in generated code. */
function rejectTopLevelAwait(): PluginObj {
  const reject = (at: NodePath): void => {
    if (at.getFunctionParent()) return;
    throw at.buildCodeFrameError(
      "Top-level await cannot run as CommonJS. Move it into a function, or use Jest's ES module mode (see docs/test.md in tsx-pack).",
    );
  };
  return { visitor: { AwaitExpression: reject, ForOfStatement: (at) => void (at.node.await && reject(at)) } };
}

/** The Babel plugins that make CommonJS of an ES module, and change nothing else. */
export function commonjsPlugins(file: string): PluginItem[] {
  const meta = JSON.stringify({ url: pathToFileURL(file).href, filename: file, dirname: path.dirname(file) });
  const resolve = `(id) => require('node:url').pathToFileURL(require.resolve(id)).href`;
  return [
    rejectTopLevelAwait,
    replaceGlobals({ 'import.meta': `({ ...${meta}, resolve: ${resolve} })` }),
    ...['export-namespace-from', 'dynamic-import', 'modules-commonjs'].map((name): PluginItem => [
      require.resolve(`@babel/plugin-transform-${name}`),
      {},
      `tsx-pack:${name}`,
    ]),
  ];
}
