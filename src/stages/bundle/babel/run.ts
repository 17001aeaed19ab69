import { stripVTControlCharacters } from 'node:util';
import type { TransformOptions } from '@babel/core';
import { createBabelInputPluginFactory, type RollupBabelCustomInputPluginConfig } from '@rollup/plugin-babel';
import type { TransformHook, TransformPluginContext, TransformResult } from 'rollup';
import { UserError, messageOf } from '../../../base/errors';
import { isTypeScript } from '../../../base/file-kinds';
import { relativeTo } from '../../../base/paths';

/** Transforms one module through @rollup/plugin-babel, whose helpers are imports that plugins/helpers.ts supplies. */
export async function runBabel(
  rollup: TransformPluginContext,
  code: string,
  id: string,
  options: TransformOptions & { cwd: string },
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
  try {
    return await (plugin.transform as { handler: TransformHook }).handler.call(rollup, code, id);
  } catch (cause) {
    const { loc } = cause as { loc?: { line: number; column: number } };
    const [first = '', ...frame] = stripVTControlCharacters(messageOf(cause)).replace(`${id}: `, '').split('\n');
    // In TypeScript, Babel's lines are those of the compiled code.
    const place = loc && !isTypeScript(id) ? `:${loc.line}:${loc.column + 1}` : '';
    const remedy = [
      loc ? 'Mend the syntax.' : 'Mend the file, the macro or the Babel config.',
      ...frame.filter((line) => /^[ >]+\d* \|/.test(line)),
    ];
    throw new UserError(relativeTo(options.cwd, id) + place, first.replace(/ \(\d+:\d+\):?$/, '.'), remedy.join('\n'), {
      cause,
    });
  }
}
