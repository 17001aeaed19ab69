import type { TransformOptions } from '@babel/core';

export const NO_CONFIG: TransformOptions = { babelrc: false, configFile: false, browserslistConfigFile: false };

/** `options`, over what every Babel pass for a test has in common. */
export function passOptions(options: TransformOptions): TransformOptions {
  return {
    ...NO_CONFIG,
    sourceType: 'unambiguous',
    ...options,
    parserOpts: { allowReturnOutsideFunction: true, ...options.parserOpts },
    generatorOpts: { importAttributesKeyword: 'with', ...options.generatorOpts },
  };
}
