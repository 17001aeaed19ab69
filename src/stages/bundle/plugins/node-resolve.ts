import path from 'node:path';
import { nodeResolve as createPlugin } from '@rollup/plugin-node-resolve';
import type { Plugin } from 'rollup';
import type { JobContext } from '../job/context';

/** Finds the packages that are bundled. */
export function nodeResolve({ project, job }: JobContext): Plugin {
  const isNode = job.target === 'node';
  return createPlugin({
    rootDir: project.root,
    browser: !isNode,
    mainFields: [...(isNode ? [] : ['browser']), 'module', 'main'],
    // Given neither environment, the plugin would take the builder's own NODE_ENV.
    exportConditions: [job.target, job.env ?? 'production', ...(job.conditions ?? [])],
    extensions: ['.mjs', '.js', '.json', '.cjs', '.ts', '.tsx', '.jsx'],
    preferBuiltins: isNode,
    // `sideEffects: false` speaks of the built files. In the sources, `import './polyfill'` means what it says.
    ignoreSideEffectsForRoot: true,
    modulePaths: [path.join(project.root, 'node_modules')],
  });
}
