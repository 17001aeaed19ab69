import { stripVTControlCharacters } from 'node:util';
import type { TransformOptions } from '@babel/core';
import { createBabelInputPluginFactory, type RollupBabelCustomInputPluginConfig } from '@rollup/plugin-babel';
import type { TransformHook, TransformPluginContext, TransformResult } from 'rollup';
import { UserError, messageOf } from '../../../base/errors';
import { isTypeScript } from '../../../base/file-kinds';
import { relativeTo } from '../../../base/paths';

/** Decorators have two meanings, and only a tsconfig or a Babel config says which is meant. */
const DECORATOR_REMEDY =
  'Rename the file to .ts or .tsx, and the compiler lowers it. Or install @babel/plugin-proposal-decorators, and add\n' +
  '{ "plugins": [["@babel/plugin-proposal-decorators", { "version": "2023-11" }]] } to babel.config.json.';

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
    const { loc, missingPlugin = [] } = cause as { loc?: { line: number; column: number }; missingPlugin?: string[] };
    const [first = '', ...frame] = stripVTControlCharacters(messageOf(cause)).replace(`${id}: `, '').split('\n');
    // In TypeScript, Babel's lines are those of the compiled code.
    const place = loc && !isTypeScript(id) ? `:${loc.line}:${loc.column + 1}` : '';
    if (missingPlugin.some((name) => name.startsWith('decorator'))) {
      throw new UserError(relativeTo(options.cwd, id) + place, 'uses a decorator in JavaScript.', DECORATOR_REMEDY, {
        cause,
      });
    }
    const remedy = [
      loc ? 'Mend the syntax.' : 'Mend the file, the macro or the Babel config.',
      ...frame.filter((line) => /^[ >]+\d* \|/.test(line)),
    ];
    throw new UserError(relativeTo(options.cwd, id) + place, first.replace(/ \(\d+:\d+\):?$/, '.'), remedy.join('\n'), {
      cause,
    });
  }
}
