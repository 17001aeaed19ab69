import type { TransformOptions } from '@babel/core';
import { createTransformer } from 'babel-jest';
import { passOptions } from './babel-options';
import type { JestOptions, Transformed } from './types';

/** One Babel pass. babel-jest adds coverage counters ahead of the rewrites, so that generated code is not counted. */
export function runBabel(code: string, file: string, options: TransformOptions, jest: JestOptions): Transformed {
  const transformer = createTransformer({ ...passOptions(options), excludeJestPreset: true }) as Awaited<
    ReturnType<typeof createTransformer>
  >;
  return transformer.process(code, file, jest);
}
