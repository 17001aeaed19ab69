import path from 'node:path';
import { nodeResolve as createPlugin } from '@rollup/plugin-node-resolve';
import type { Plugin } from 'rollup';
import { conditionsDropped, conditionsOf } from '../../plan/branches';
import { customConditions } from '../../project/resolve';
import type { JobContext } from '../job/context';

/** Finds the packages that are bundled. */
export function nodeResolve({ project, job }: JobContext): Plugin {
  const platform = job.platform ?? job.target;
  const dropped = conditionsDropped(project, job);
  // `development` there serves the author's own tools. What is published gets it only in a development build.
  const custom = customConditions(project).filter((one) => one !== 'development' && !dropped.includes(one));
  return createPlugin({
    rootDir: project.root,
    browser: platform === 'browser',
    mainFields: [...(platform === 'browser' ? ['browser'] : []), 'module', 'main'],
    // Given neither environment, the plugin would take the builder's own NODE_ENV.
    exportConditions: [...conditionsOf(job), ...custom, job.env ?? 'production'],
    extensions: ['.mjs', '.js', '.json', '.cjs', '.ts', '.tsx', '.jsx'],
    preferBuiltins: platform === 'node',
    // `sideEffects: false` speaks of the built files. In the sources, `import './polyfill'` means what it says.
    ignoreSideEffectsForRoot: true,
    modulePaths: [path.join(project.root, 'node_modules')],
  });
}
