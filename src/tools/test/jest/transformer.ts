/* eslint-disable @typescript-eslint/no-require-imports -- Jest's hooks are synchronous, and a warm cache needs no Babel */
import { UserError } from '../../../base/errors';
import { isDeclaration, isInstalled, isJavaScript, isTypeScript } from '../../../base/file-kinds';
import { statOf } from '../../../base/paths';
import { readText } from '../../../base/read-text';
import { dataUri } from '../../../features/styles/data-uri';
import { isStylesheet } from '../../../base/imported-files';
import { importsNote } from '../settings/imports';
import { digest } from '../settings/digest';
import { readBuiltRun } from '../settings/run-settings';
import { isBuilt, setupFor, type Setup } from '../settings/setup';
import { defaultExportOf } from '../settings/text-module';
import type { Emitter } from '../transform/emitter';
import { compileOwn, emitterFor, toolStamp } from '../transform/own-file';
import { stylesheetModule } from '../transform/stylesheet';
import type { JestOptions, Recipe, Transformed } from '../transform/types';

interface State {
  /** Changes with the project's settings and with tsx-pack. */
  key: string;
  emitter: Emitter;
}

const states = new WeakMap<Setup, State>();

function stateFor(setup: Setup, { config }: JestOptions): State {
  let state = states.get(setup);
  if (!state) {
    const { project, define, powerAssert } = setup;
    state = {
      key: digest(toolStamp(), project.root, project.tsconfig, project.options, define, powerAssert),
      emitter: emitterFor(setup, config.cache ? config.cacheDirectory : undefined),
    };
    states.set(setup, state);
  }
  return state;
}

function recipeFor(setup: Setup, text: string, file: string, jest: JestOptions): Recipe {
  const isDist = readBuiltRun() !== undefined;
  if (isDeclaration(file)) return { run: () => ({ code: '' }) };
  if (isStylesheet(file)) return { run: () => ({ code: stylesheetModule(setup.project, file, isDist) }) };
  if (!isTypeScript(file) && !isJavaScript(file)) return { run: () => ({ code: defaultExportOf(dataUri(file)) }) };

  const finished = (): typeof import('../transform/finished-code') => require('../transform/finished-code');
  if (isJavaScript(file) && isInstalled(setup.project.root, file)) {
    return { key: { isDist }, run: () => finished().transformInstalled(text, file, jest, isDist) };
  }
  if (isJavaScript(file) && isBuilt(setup, file)) {
    return { key: { map: statOf(`${file}.map`)?.ctimeMs }, run: () => finished().transformBuilt(text, file, jest) };
  }

  // Jest reads every file as UTF-8.
  const source = /^\uFEFF|^\uFFFD/.test(text) ? readText(file) : text;
  // Jest makes a new `cacheFS` for each test file.
  const own = compileOwn(stateFor(setup, jest).emitter, file, source, jest.cacheFS);
  const { emitted, hasMacros } = own;
  return {
    // Macros and Babel plugins are the user's code, and may read anything.
    key: hasMacros || setup.project.hasBabelConfig ? undefined : { emitted, env: readBuiltRun()?.variant.env },
    run() {
      const { transformForJest } = require('../transform/for-jest') as typeof import('../transform/for-jest');
      const result = transformForJest(setup, own, jest);
      return isDist ? { ...result, code: result.code + importsNote(file, emitted.text) } : result;
    },
  };
}

/** Jest asks for a file's key and then, if it has nothing stored, for its code. */
let last: { file: string; text: string; run(): Transformed } | undefined;

function prepare(text: string, file: string, jest: JestOptions): { key: string; run(): Transformed } {
  const setup = setupFor(jest.config.rootDir);
  const recipe = recipeFor(setup, text, file, jest);
  const result = recipe.key === undefined ? recipe.run() : undefined;
  const { instrument, supportsStaticESM, supportsDynamicImport, config } = jest;
  const mode = [instrument, supportsStaticESM, supportsDynamicImport, config.cwd];
  return {
    key: digest(stateFor(setup, jest).key, file, text, mode, result ?? recipe.key),
    run: () => result ?? recipe.run(),
  };
}

/** Jest prints an error's stack, which for a mistake of the user's says nothing. */
function withoutStack<T>(run: () => T): T {
  try {
    return run();
  } catch (error) {
    if (error instanceof UserError) error.stack = '';
    throw error;
  }
}

export = {
  canInstrument: true,
  getCacheKey(text: string, file: string, jest: JestOptions): string {
    const { key, run } = withoutStack(() => prepare(text, file, jest));
    last = { file, text, run };
    return key;
  },
  process(text: string, file: string, jest: JestOptions): Transformed {
    const known = last?.file === file && last.text === text ? last : undefined;
    last = undefined;
    return withoutStack(() => (known ?? prepare(text, file, jest)).run());
  },
};
