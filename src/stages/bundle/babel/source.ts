import { createConfigItem, type ConfigItem, type PluginItem, type PluginObj, type TransformOptions } from '@babel/core';
import type { TransformPluginContext, TransformResult } from 'rollup';
import { isTypeScript } from '../../../base/file-kinds';
import type { Project } from '../../project';
import type { CompilerOptions } from '../../project/types';
import type { JobContext } from '../job/context';
import { preservesJsx } from '../../project/jsx';
import { skipModuleTransforms, watchExports } from './es-modules';
import { targetsFor } from './levels';
import { LOOSE_EXCLUDES, looseAssumptions, useLooseHelpers } from './loose';
import { runBabel } from './run';
import { configLookup, missingPackage, recordLookups, withFreshItems } from '../../babel-config';
import { withOwnPresets } from '../../babel-config/own-presets';

/** JSX in JavaScript means what the tsconfig and the flags say it means in TypeScript. */
function reactPreset(options: CompilerOptions, code: string): PluginItem {
  const { jsx, jsxFactory, jsxFragmentFactory, jsxImportSource } = options;
  const isClassic = /@jsx(Frag)?\s/.test(code) || (jsx === 'react' && !code.includes('@jsxImportSource'));
  const settings = isClassic
    ? { runtime: 'classic', pragma: jsxFactory, pragmaFrag: jsxFragmentFactory }
    : { runtime: 'automatic', importSource: jsxImportSource };
  return [
    require.resolve('@babel/preset-react'),
    { ...settings, development: false, throwIfNamespace: false },
    'tsx-pack:react',
  ];
}

const isNamed = (item: PluginItem, pattern: RegExp): boolean => pattern.test((item as ConfigItem).file?.resolved ?? '');

const isPresetEnv = (item: PluginItem): boolean => isNamed(item, /[\\/]preset-env[\\/]/);

/** The presets of Babel 6 that make CommonJS unless told not to. */
const OLD_PRESET = /[\\/]babel-preset-(env|es2015)[\\/]/;

const isJsxTransform = (item: PluginItem): boolean => isNamed(item, /preset-react[\\/]|react-jsx(-\w+)?[\\/]/);

/** What compiles JSX for other frameworks than React. */
const OTHER_JSX = /babel-(preset-solid|plugin-(jsx|jsx-dom-expressions|inferno))[\\/]/;

/** Lets Babel read JSX, and leave it as it is. */
function jsxSyntax(): object {
  return { manipulateOptions: (_: unknown, parser: { plugins: string[] }) => parser.plugins.push('jsx') };
}

/** A CommonJS file cannot import the bundle's helpers, so it gets its own. */
function inlineHelpersInScripts(): PluginObj {
  return {
    visitor: {
      Program({ node }, { file }) {
        if (node.sourceType === 'script') (file as unknown as Map<string, unknown>).set('helperGenerator', undefined);
      },
    },
  };
}

export interface SourceModule {
  id: string;
  code: string;
  macros: boolean;
  /** Whether the output is one that keeps its JSX. */
  keepsJsx?: boolean;
}

/**
 * A project's own preset-env lowers the syntax before we do, so `loose` has to reach it. A config that speaks
 * of `loose`, of assumptions or of transforms to include has made its own choice.
 */
function takesLoose({ presets, plugins, assumptions }: TransformOptions): boolean {
  const items = [...(presets ?? []), ...(plugins ?? [])];
  const keys = items.flatMap((item) => Object.keys((item as ConfigItem).options || {}));
  const hasChosen = keys.includes('loose') || keys.includes('include') || Object.keys(assumptions ?? {}).length > 0;
  return !hasChosen && items.some(isPresetEnv);
}

/** The project's Babel config, with ours behind it: what it does not bring itself, and ES modules left alone. */
export function merge(
  theirs: TransformOptions,
  project: Project,
  module: SourceModule,
  asksLoose = false,
): TransformOptions {
  const isLoose = asksLoose && takesLoose(theirs);
  const { id, code, macros, keepsJsx } = module;
  const { compilerOptions } = project.tsconfig;
  const keepsModules = (item: PluginItem): PluginItem => {
    const { value, options, dirname } = item as ConfigItem;
    if (!isPresetEnv(item) && !isNamed(item, OLD_PRESET)) return item;
    const { exclude = [] } = (options || {}) as { exclude?: unknown[] };
    const loose = isLoose && isPresetEnv(item) && { exclude: [...exclude, ...LOOSE_EXCLUDES] };
    return createConfigItem([value, { ...options, ...loose, modules: false }], { type: 'preset', dirname });
  };
  // In TypeScript, JSX means what the compiler took it to mean, unless the tsconfig leaves it to another tool.
  const isOurs = keepsJsx || (isTypeScript(id) && !preservesJsx(compilerOptions));
  const stays = (item: PluginItem): boolean =>
    !(isOurs && isJsxTransform(item)) &&
    !(keepsJsx && isNamed(item, OTHER_JSX)) &&
    !isNamed(item, /transform-(es2015-)?modules-/);
  const presets = (theirs.presets ?? []).filter(stays).map(keepsModules);
  const plugins = (theirs.plugins ?? []).filter(stays);

  if (keepsJsx) plugins.unshift(jsxSyntax);
  else if (![...presets, ...plugins].some(isJsxTransform)) presets.unshift(reactPreset(compilerOptions, code));
  if (!isTypeScript(id)) presets.unshift([require.resolve('@babel/preset-flow'), {}, 'tsx-pack:flow']);
  if (macros && !plugins.some((item) => isNamed(item, /babel-plugin-macros/)))
    plugins.unshift(require.resolve('babel-plugin-macros'));
  plugins.unshift(inlineHelpersInScripts, ...(isLoose ? [useLooseHelpers] : []));
  const wrapPluginVisitorMethod = skipModuleTransforms(theirs.wrapPluginVisitorMethod);
  return {
    ...theirs,
    presets,
    plugins,
    wrapPluginVisitorMethod,
    ...(isLoose && { assumptions: looseAssumptions(code) }),
  };
}

/** Makes plain JavaScript of a module. The result is null if the project's config ignores it. */
export function transformSource(
  rollup: TransformPluginContext,
  context: JobContext,
  module: SourceModule,
  usesConfig: boolean,
): Promise<TransformResult> {
  const { project, job, addInput } = context;
  if (usesConfig) recordLookups(context, module.id);
  const options: TransformOptions & { cwd: string } = {
    ...(usesConfig && { ...configLookup(project), targets: targetsFor(job.level) }),
    cwd: project.root,
    sourceType: 'unambiguous',
    envName: job.env ?? 'production',
  };
  const configure = async (config: { options: TransformOptions; files?: Set<string> }): Promise<TransformOptions> => {
    for (const file of config.files ?? []) addInput(file);
    const merged = merge(await withFreshItems(context, config.options), project, module, job.level.loose);
    return usesConfig ? { ...merged, plugins: [watchExports(context), ...(merged.plugins ?? [])] } : merged;
  };
  // @rollup/plugin-babel awaits the result, though its types do not say so.
  return withOwnPresets(() => runBabel(rollup, module.code, module.id, options, configure as never)).catch((error) => {
    throw missingPackage(context, module.id, error) ?? error;
  });
}
