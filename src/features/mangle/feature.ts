import path from 'node:path';
import type { Plugin } from 'rollup';
import type { BuildContext, Feature, JobContext } from '../../stages/bundle/job/context';

function mayMangle({ project: { root, pkg, options }, exists }: BuildContext): boolean {
  if (options.mangle === false) return false;
  return Boolean(options.mangle ?? pkg.minify ?? pkg.mangle) || exists(path.join(root, 'mangle.json'));
}

/**
 * Shortens property names, module by module: so unminified files get the same names, either minifier will do, and
 * what Rollup writes around the modules, such as `exports._a`, is left alone.
 */
function plugin(context: JobContext): Plugin | undefined {
  if (!mayMangle(context)) return undefined;
  const mangler = context.once('mangle', async () => (await import('./index')).createMangler(context));
  // The first job to run reports a failure.
  mangler.catch(() => {});
  return {
    name: 'mangle-properties',
    async buildStart() {
      await (await mangler)?.ready();
    },
    transform: {
      order: 'post',
      async handler(code, id) {
        return (await mangler)?.rewrite(code, id) ?? null;
      },
    },
  };
}

export const mangle: Feature = { plugins: { module: plugin } };
