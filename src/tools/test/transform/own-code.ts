/* eslint-disable @typescript-eslint/no-require-imports -- Jest's hooks are synchronous, and most files need none of these */
import path from 'node:path';
import { loadPartialConfig, parseSync, type PluginItem, type TransformOptions } from '@babel/core';
import { guardedPlugin } from '../../../stages/bundle/babel/dev-expression';
import { withOwnPresets } from '../../../stages/babel-config/own-presets';
import { configLookup } from '../../../stages/babel-config';
import { preservesJsx } from '../../../stages/project/jsx';
import { rewrites } from '../../../stages/project/options/specs/code';
import { isTestOrStory, isTypeScript } from '../../../base/file-kinds';
import { relativeTo } from '../../../base/paths';
import { readBuiltRun } from '../settings/run-settings';
import type { Setup } from '../settings/setup';
import { NO_CONFIG } from './babel-options';
import { contentImports } from './content-imports';
import type { OwnFile } from './own-file';
import { replaceGlobals } from './replace-globals';

type SourceMap = Exclude<TransformOptions['inputSourceMap'], null>;

export interface Code {
  code: string;
  map?: unknown;
}

/** What differs between Jest and Vitest. */
export interface Runner {
  /** Makes the runner's kind of module, in the last pass. */
  modulePlugins: PluginItem[];
  /** Whether JSX is left for a later step. */
  keepsJsx?: boolean;
  /** Runs Babel once. */
  pass(code: string, file: string, options: TransformOptions, isLast: boolean): Code;
}

/** A test may set the global, as under tsdx. Beside a built file, which cannot follow it, the variant decides. */
function devCode(): string {
  const env = readBuiltRun()?.variant.env;
  return env
    ? String(env !== 'production')
    : `(globalThis.__DEV__ ?? globalThis.process?.env.NODE_ENV !== 'production')`;
}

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
function sourceOptions(
  { project }: Setup,
  { file, emitted, hasMacros }: OwnFile,
  keepsJsx?: boolean,
): TransformOptions | undefined {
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
  return merge(theirs?.options ?? { cwd: root }, project, {
    id: file,
    code: emitted.text,
    macros: hasMacros,
    keepsJsx,
  });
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

/** One of the project's files, rewritten as the build rewrites it. */
export function transformOwn(setup: Setup, own: OwnFile, runner: Runner): Code {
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

  const first = withOwnPresets(() => sourceOptions(setup, own, runner.keepsJsx));
  if (first) {
    const result = runner.pass(code, file, { ...first, inputSourceMap: map }, false);
    [code, map] = [result.code.replace(/\/\/# sourceMappingURL=\S*\s*$/, ''), result.map as SourceMap];
  }
  if (setup.powerAssert) [code, map] = withPowerAssert(setup, own, code, map);

  const { options } = setup.project;
  const names = (['invariant', 'warning'] as const).filter((name) => rewrites(options, name));
  const plugins: PluginItem[] = [
    contentImports,
    replaceGlobals({ ...(rewrites(options, '__DEV__') && { __DEV__: devCode() }), ...setup.define }),
    // A test may be about a function that is called `invariant`.
    ...(isTestOrStory(relativeTo(setup.project.root, file)) ? [] : [[guardedPlugin, { names }]]),
    ...runner.modulePlugins,
  ];
  const parserOpts: TransformOptions['parserOpts'] = runner.keepsJsx ? { plugins: ['jsx'] } : {};
  return runner.pass(code, file, { plugins, parserOpts, inputSourceMap: map }, true);
}
