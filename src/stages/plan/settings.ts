import { valueFor, type PerOutput } from '../project/options/specs/per-output';
import { relativeTo } from '../../base/paths';
import { isRecord } from '../../base/read-text';
import { outputOptionOf } from '../project/options/defaults';
import { isForPages, rollupFormat } from './formats';
import type { Layout } from './layout';
import type { Output } from './outputs';
import { namedLevel, usualLevel } from './syntax-level';
import type { Job, SyntaxLevel, Target } from './types';

/** All that outputs must agree on to be built together. */
export type Settings = Omit<Job, 'entries' | 'dir' | 'chunkFileNames' | 'moduleSuffix' | 'globalName'> & {
  preserveModules: boolean;
};

/** The keys of a per-output map that speak of an output, the most specific first. */
export function selectorsOf({ root }: Layout, { file, format, env, target, executable, promises }: Output): string[] {
  return [
    relativeTo(root, file),
    ...promises.map((promised) => promised.path),
    ...(executable ? ['bin'] : []),
    ...(env ? [env] : []),
    ...(format === 'esm' ? ['esm', 'es'] : [format]),
    ...(isForPages(format) || target === 'browser' ? ['browser'] : []),
    ...(rollupFormat(format) === 'esm' ? ['esm', 'es'] : []),
  ];
}

function bundleOf(option: PerOutput<boolean> | undefined, { format }: Output, selectors: string[]): Job['bundle'] {
  // Other formats have somebody to supply their dependencies, and bundle them only when a map names them.
  const own = isForPages(format) ? option : isRecord(option) ? { ...option, default: undefined } : undefined;
  const asked = valueFor(own, selectors);
  if (asked === undefined) return format === 'esm-browser' ? 'all' : 'none';
  return asked ? 'dependencies' : 'none';
}

/** Settles each per-output option. `paths` are further paths that speak of the output, such as its switch's. */
export function settler(layout: Layout): (output: Output, paths?: readonly string[]) => Settings {
  const { project } = layout;
  const { options, tsconfig } = project;
  const levels: Partial<Record<Target, SyntaxLevel>> = {};
  const { esModuleInterop } = tsconfig.compilerOptions;

  const levelOf = ({ file, format }: Output, target: Target, selectors: readonly string[]): SyntaxLevel => {
    const syntax = valueFor(options.syntax, selectors);
    // Whoever compiles the JSX lowers the rest too.
    if (file.endsWith('.jsx')) return { year: Infinity };
    if (format === 'modern') return { year: 2017 };
    if (valueFor(options.legacy, selectors)) return { year: 5 };
    if (syntax !== undefined) return namedLevel(syntax);
    return (levels[target] ??= usualLevel(project, target));
  };

  return (output, paths = []) => {
    const [own = '', ...general] = selectorsOf(layout, output);
    const selectors = [own, ...paths.map((file) => relativeTo(layout.root, file)), ...general];
    const { format, env, platform, conditions, without } = output;
    const keepsJsx = output.file.endsWith('.jsx');
    const target = output.target ?? (options.target === 'node' && format !== 'esm-browser' ? 'node' : 'browser');
    const interop = outputOptionOf(options, 'interop', selectors);
    const banner = valueFor(options.banner, selectors);
    const footer = valueFor(options.footer, selectors);
    const isLoose = valueFor(options.loose, selectors) ?? valueFor(options.legacy, selectors) === 'loose';
    const hasTwin = paths.length === 0 && isTwinned(layout, output);
    return {
      format: rollupFormat(format),
      formatName: format,
      env,
      target,
      ...(platform && { platform }),
      ...(conditions && { conditions }),
      ...(without && { without }),
      ...(keepsJsx && { keepsJsx }),
      level: { ...levelOf(output, target, selectors), ...(isLoose && !keepsJsx && { loose: true }) },
      minify:
        !keepsJsx &&
        (valueFor(options.minify, selectors) ?? (Boolean(output.isMin) || (env === 'production' && !hasTwin))),
      sourcemap: outputOptionOf(options, 'sourcemap', selectors),
      bundle: bundleOf(options.bundleDependencies, output, selectors),
      esModule: valueFor(options.esModule, selectors) ?? (tsconfig.file ? Boolean(esModuleInterop) : 'if-default-prop'),
      // The meanings that Rollup gave to true and false, while it took them.
      interop: interop === true ? 'compat' : interop === false ? 'default' : interop,
      strict: outputOptionOf(options, 'strict', selectors),
      css: outputOptionOf(options, 'css', selectors),
      ...(banner && { banner }),
      ...(footer && { footer }),
      preserveModules: format !== 'umd' && format !== 'iife' && (valueFor(options.preserveModules, selectors) ?? false),
    };
  };
}

/** Whether `min` gives the output a minified twin. A development file under a default name has one already. */
export function isTwinned(layout: Layout, output: Output): boolean {
  const { min } = layout.project.options;
  if (
    !min ||
    output.isMin ||
    output.file.endsWith('.jsx') ||
    (output.env === 'development' && output.promises.length === 0)
  )
    return false;
  return valueFor(min, selectorsOf(layout, output)) ?? false;
}
