import type { Setup } from '../settings/setup';
import { COMMONJS_PLUGINS } from './commonjs';
import { hoistMocks } from './hoist-mocks';
import { transformOwn } from './own-code';
import type { OwnFile } from './own-file';
import { runBabel } from './run-babel';
import type { JestOptions, Transformed } from './types';

/** One of the project's files, rewritten as the build rewrites it, and then made fit for Jest. */
export function transformForJest(setup: Setup, own: OwnFile, jest: JestOptions): Transformed {
  // Coverage counts in the first pass, before the syntax is lowered.
  let { instrument } = jest;
  return transformOwn(setup, own, {
    modulePlugins: jest.supportsStaticESM ? [] : [hoistMocks, ...COMMONJS_PLUGINS],
    pass(code, file, options, isLast) {
      const modules = isLast ? {} : { supportsStaticESM: true, supportsDynamicImport: true };
      const result = runBabel(code, file, options, { ...jest, ...modules, instrument });
      instrument = false;
      return result;
    },
  }) as Transformed;
}
