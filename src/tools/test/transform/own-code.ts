/* eslint-disable @typescript-eslint/no-require-imports -- Jest's hooks are synchronous, and most files need none of these */
import path from 'node:path';
import { loadPartialConfig, parseSync, type PluginItem, type TransformOptions } from '@babel/core';
import { guardedPlugin } from '../../../stages/bundle/babel/dev-expression';
import { withOwnPresets } from '../../../stages/babel-config/own-presets';
import { configLookup } from '../../../stages/babel-config';
import { preservesJsx } from '../../../stages/project/jsx';
import { rewrites } from '../../../stages/project/options/specs/code';
import type { Emitted } from '../../../stages/compile/types';
import { isTestOrStory, isTypeScript } from '../../../base/file-kinds';
import { relativeTo } from '../../../base/paths';
import type { Setup } from '../settings/setup';
import { COMMONJS_PLUGINS } from './commonjs';
import { contentImports } from './content-imports';
import { hoistMocks } from './hoist-mocks';
import { replaceGlobals } from './replace-globals';
import { NO_CONFIG, runBabel } from './run-babel';
import type { JestOptions, Transformed } from './types';

type SourceMap = Exclude<TransformOptions['inputSourceMap'], null>;

export interface OwnFile {
  file: string;
  /** As written. */
  source: string;
  /** What the compiler made of it; for JavaScript, the source. */
  emitted: Emitted;
  hasMacros: boolean;
}

/** A test may set the global, as under tsdx. */
const DEV = `(globalThis.__DEV__ ?? globalThis.process.env.NODE_ENV !== 'production')`;

/** Whether the code holds JSX or Flow. */
function isForeign(code: string): boolean {
  try {
    parseSync(code, { ...NO_CONFIG, sourceType: 'unambiguous', parserOpts: { allowReturnOutsideFunction: true } });
    return /@flow\b/.test(code);
  } catch {
    return true;
  }
}

/** What the build's first Babel pass would run: JSX, Flow, macros and the project's config. Undefined for none. */
function sourceOptions({ project }: Setup, { file, emitted, hasMacros }: OwnFile): TransformOptions | undefined {
  const { root, tsconfig, hasBabelConfig } = project;
  const mayBeForeign = !isTypeScript(file) || (preservesJsx(tsconfig.compilerOptions) && file.endsWith('x'));
  if (!hasMacros && !hasBabelConfig && !(mayBeForeign && isForeign(emitted.text))) return undefined;

  const { merge } =
    require('../../../stages/bundle/babel/source') as typeof import('../../../stages/bundle/babel/source');
  const theirs = loadPartialConfig({
    ...NO_CONFIG,
    ...configLookup(project),
    cwd: root,
    filename: file,
    targets: { node: 'current' },
    caller: { name: 'babel-jest', supportsStaticESM: true, supportsDynamicImport: true },
  });
  // Null when the config ignores the file.
  return merge(theirs?.options ?? { cwd: root }, project, { id: file, code: emitted.text, macros: hasMacros });
}

function withPowerAssert({ project }: Setup, own: OwnFile, code: string, map: SourceMap): [string, SourceMap] {
  const { powerAssertForTests } =
    require('../../../features/assertions/power-assert') as typeof import('../../../features/assertions/power-assert');
  const file = relativeTo(project.root, own.file);
  const result = powerAssertForTests({
    code,
    map,
    original: own.source,
    file,
    patterns: project.options.assertPatterns,
  });
  return result ? [result.code, result.map as SourceMap] : [code, map];
}

/** One of the project's files, rewritten as the build rewrites it, and then made fit for Jest. */
export function transformOwn(setup: Setup, own: OwnFile, jest: JestOptions): Transformed {
  const { file, source, emitted } = own;
  let code = emitted.text;
  let map: SourceMap =
    emitted.mappings === undefined
      ? undefined
      : {
          version: 3,
          file: path.basename(file),
          sources: [file],
          sourcesContent: [source],
          names: [],
          mappings: emitted.mappings,
        };
  let pending = jest;

  const first = withOwnPresets(() => sourceOptions(setup, own));
  if (first) {
    // Coverage counts here, before the syntax is lowered.
    const result = runBabel(
      code,
      file,
      { ...first, inputSourceMap: map },
      { ...jest, supportsStaticESM: true, supportsDynamicImport: true },
    );
    [code, map] = [result.code.replace(/\/\/# sourceMappingURL=\S*\s*$/, ''), result.map as SourceMap];
    pending = { ...jest, instrument: false };
  }
  if (setup.powerAssert) [code, map] = withPowerAssert(setup, own, code, map);

  const { options } = setup.project;
  const names = (['invariant', 'warning'] as const).filter((name) => rewrites(options, name));
  const plugins: PluginItem[] = [
    contentImports,
    replaceGlobals({ ...(rewrites(options, '__DEV__') && { __DEV__: DEV }), ...setup.define }),
    // A test may be about a function that is called `invariant`.
    ...(isTestOrStory(relativeTo(setup.project.root, file)) ? [] : [[guardedPlugin, { names }]]),
    ...(jest.supportsStaticESM ? [] : [hoistMocks, ...COMMONJS_PLUGINS]),
  ];
  return runBabel(code, file, { plugins, inputSourceMap: map }, pending);
}
