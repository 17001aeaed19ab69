import type { TransformOptions } from '@babel/core';
import { createTransformer } from 'babel-jest';
import type { JestOptions, Transformed } from './types';

export const NO_CONFIG: TransformOptions = { babelrc: false, configFile: false, browserslistConfigFile: false };

/** One Babel pass. babel-jest adds coverage counters ahead of the rewrites, so that generated code is not counted. */
export function runBabel(code: string, file: string, options: TransformOptions, jest: JestOptions): Transformed {
  const transformer = createTransformer({
    ...NO_CONFIG,
    sourceType: 'unambiguous',
    ...options,
    parserOpts: { allowReturnOutsideFunction: true, ...options.parserOpts },
    generatorOpts: { importAttributesKeyword: 'with', ...options.generatorOpts },
    excludeJestPreset: true,
  }) as Awaited<ReturnType<typeof createTransformer>>;
  return transformer.process(code, file, jest);
}
