import type { TransformOptions } from '@babel/core';
import { createBabelInputPluginFactory, type RollupBabelCustomInputPluginConfig } from '@rollup/plugin-babel';
import type { TransformHook, TransformPluginContext, TransformResult } from 'rollup';
import type { SyntaxLevel } from '../../plan/types';

/** A Chrome that runs all of an edition's syntax and none of the next one's, as Babel knows browsers, not editions. */
const CHROME_OF_YEAR: Record<number, number> = {
  2015: 51,
  2016: 52,
  2017: 58,
  2018: 64,
  2019: 66,
  2020: 80,
  2021: 85,
  2022: 98,
  2023: 98,
  2024: 112,
};

export function targetsFor(level: SyntaxLevel): TransformOptions['targets'] {
  if ('browsers' in level) return [...level.browsers];
  return level.year === 5 ? { ie: '9' } : { chrome: String(CHROME_OF_YEAR[level.year] ?? 125) };
}

/** Transforms one module through @rollup/plugin-babel, whose helpers are imports that plugins/helpers.ts supplies. */
export async function runBabel(
  rollup: TransformPluginContext,
  code: string,
  id: string,
  options: TransformOptions,
  config?: RollupBabelCustomInputPluginConfig,
): Promise<TransformResult> {
  const plugin = createBabelInputPluginFactory(() => (config ? { config } : {}))({
    babelHelpers: 'bundled',
    skipPreflightCheck: true,
    filter: () => true,
    extensions: [''],
    babelrc: false,
    configFile: false,
    browserslistConfigFile: false,
    compact: false,
    generatorOpts: { importAttributesKeyword: 'with' },
    ...(options as object),
  });
  return (plugin.transform as { handler: TransformHook }).handler.call(rollup, code, id);
}
