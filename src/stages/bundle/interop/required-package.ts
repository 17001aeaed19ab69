import type { JobContext } from '../job/context';
import { interopFor } from '../job/external-names';

/** The module that @rollup/plugin-commonjs puts between a `require` and a package that stays outside. */
const PACKAGE_PROXY = /^\0(.+)\?commonjs-external$/;

/**
 * The code of that module, where the plugin's own would be wrong. It takes the package's default import, and in a
 * script Rollup makes that `exports.default` if the package has the `__esModule` mark. `require` gives all of it.
 */
export function requiredPackage(context: JobContext, id: string): string | undefined {
  const [, name] = PACKAGE_PROXY.exec(id) ?? [];
  if (name === undefined || !['umd', 'iife', 'amd'].includes(context.job.format)) return undefined;
  const interop = interopFor(context);
  if ((typeof interop === 'function' ? interop(name) : interop) !== 'auto') return undefined;
  return `import * as all from ${JSON.stringify(name)};\nexport default all.__esModule ? all : all.default;`;
}
