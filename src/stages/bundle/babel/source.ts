import { createConfigItem, type ConfigItem, type PluginItem, type TransformOptions } from '@babel/core';
import type { TransformPluginContext, TransformResult } from 'rollup';
import { isTypeScript } from '../../../base/file-kinds';
import type { CompilerOptions } from '../../project/types';
import type { JobContext } from '../job/context';
import { targetsFor } from './levels';
import { runBabel } from './run';

/** JSX in JavaScript means what the tsconfig and the flags say it means in TypeScript. */
export function reactPreset(options: CompilerOptions, code: string): PluginItem {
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

/** The project's Babel config, with ours behind it: what it does not bring itself, and ES modules left alone. */
export function merge(theirs: TransformOptions, presets: PluginItem[], plugins: PluginItem[]): TransformOptions {
  const keepsModules = (item: PluginItem): PluginItem => {
    const { value, options, dirname } = item as ConfigItem;
    if (!isNamed(item, /[\\/]preset-env[\\/]/)) return item;
    return createConfigItem([value, { ...options, modules: false }], { type: 'preset', dirname });
  };
  const hasJsx = [...(theirs.presets ?? []), ...(theirs.plugins ?? [])].some((item) =>
    isNamed(item, /preset-react[\\/]|react-jsx[\\/]/),
  );
  const hasMacros = theirs.plugins?.some((item) => isNamed(item, /babel-plugin-macros/));
  return {
    ...theirs,
    presets: [...presets.slice(hasJsx ? 1 : 0), ...(theirs.presets ?? []).map(keepsModules)],
    plugins: [
      ...(hasMacros ? [] : plugins),
      ...(theirs.plugins ?? []).filter((item) => !isNamed(item, /transform-modules-/)),
    ],
  };
}

/** Makes plain JavaScript of one of the project's modules. */
export function transformSource(
  rollup: TransformPluginContext,
  { project, job, addInput }: JobContext,
  code: string,
  id: string,
  macros: boolean,
): Promise<TransformResult> {
  const presets = [reactPreset(project.tsconfig.compilerOptions, code)];
  if (!isTypeScript(id)) presets.push([require.resolve('@babel/preset-flow'), {}, 'tsx-pack:flow']);
  const options: TransformOptions & { cwd: string } = {
    cwd: project.root,
    sourceType: 'unambiguous',
    envName: job.env ?? 'production',
    ...(project.hasBabelConfig && { babelrc: true, configFile: undefined, targets: targetsFor(job.level) }),
  };
  return runBabel(rollup, code, id, options, (config) => {
    for (const file of (config as { files?: Set<string> }).files ?? []) addInput(file);
    return merge(config.options, presets, macros ? [require.resolve('babel-plugin-macros')] : []);
  });
}
