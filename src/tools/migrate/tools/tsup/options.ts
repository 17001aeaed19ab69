import path from 'node:path';
import { isStylesheet } from '../../../../base/imported-files';
import { isFolder } from '../../../../base/paths';
import { isRecord } from '../../../../base/read-text';
import type { Options } from '../../../../stages/project/options';
import { toList } from '../../../../stages/project/options/specs/spec';
import type { AssetGroup } from '../../../../stages/project/options/specs/styles';
import { has, type Survey } from '../../old/survey';
import type { OldOutput } from '../../old/types';
import { noteChunks } from './chunks';
import { defineOption, jsxOptions, minifies, syntaxOption, textOption } from './code';
import { writesTypes } from './files';
import { noteLoaders } from './other-files';
import { packageOptions } from './packages';
import type { Setup } from './types';

/** tsup copies what is in a folder, and tsdown the folder itself. */
function assetsOption({ tool, project, values, lose }: Setup, more: readonly AssetGroup[]): Options {
  const outDir = String(values.outDir ?? 'dist');
  const written: unknown[] = toList(values.publicDir === true ? 'public' : values.publicDir || values.copy || []);
  const assets = written.flatMap((input) => {
    if (typeof input !== 'string') {
      lose('"copy" moves only where it lists paths.', 'Describe the other files in "assets".');
      return [];
    }
    const isWhole = tool === 'tsdown' && isFolder(path.resolve(project.root, input));
    return { input, output: `${isWhole ? path.posix.join(outDir, path.basename(input)) : outDir}/` };
  });
  return assets.length + more.length > 0 ? { assets: [...assets, ...more] } : {};
}

function styleOptions({ values, lose }: Setup, found: Survey): Options {
  if (!found.specifiers.some(isStylesheet)) return {};
  if (typeof values.injectStyle === 'function')
    lose('"injectStyle" is a function. The styles will go into a plain <style> element.');
  return values.injectStyle ? { css: 'inline' } : { cssPerEntry: true };
}

function commonJsOptions({ tool, project }: Setup, found: Survey, outputs: readonly OldOutput[]): Options {
  if (tool !== 'tsup' || !outputs.some(({ format }) => format === 'cjs')) return {};
  return {
    ...(!project.tsconfig.compilerOptions.esModuleInterop && { esModule: true }),
    // In such a package, esbuild follows Node, to which a default import is the whole of `module.exports`.
    ...(project.pkg.type === 'module' && found.imports.length > 0 && { interop: 'default' }),
  };
}

/** A list of patterns may spare some files, which our `clean` cannot. tsup adds its list to all, and tsdown does not. */
function cleanOption({ tool, project: { root }, values, lose }: Setup): Options {
  if (!Array.isArray(values.clean)) return { clean: values.clean ? undefined : false };
  const patterns = values.clean.map(String);
  const outDir = path.resolve(root, String(values.outDir ?? 'dist'));
  const hasAll = tool === 'tsup' || patterns.some((one) => path.resolve(root, one.replace(/(\/\*+)+$/, '')) === outDir);
  if (hasAll && !patterns.some((one) => one.startsWith('!'))) return {};
  if (patterns.length > 0)
    lose(
      `"clean" takes no patterns, so it is off, and no build will remove a file.`,
      'Delete stale files in your script. Or let "assets" copy the files that have to stay, and take out "clean".',
    );
  return { clean: false };
}

function noteBehaviour({ values, lose }: Setup, found: Survey): void {
  if (values.shims && (values.platform ?? 'node') !== 'node' && has(found, /\b__(dir|file)name\b/))
    lose('"shims" needs a build for Node.', 'Set "target": "node", which supplies __dirname and __filename.');
  if (typeof values.onSuccess === 'function')
    lose('"onSuccess" is a function, which package.json cannot hold.', 'Move it to "onSuccess" in tsx-pack.config.ts.');
}

/** Our options for one config. An undefined one is left to our default. */
export function optionsOf(
  setup: Setup,
  found: Survey,
  outputs: readonly OldOutput[],
  copies: readonly AssetGroup[],
): Options {
  const { values } = setup;
  const text = (value: unknown): string | undefined => (typeof value === 'string' ? value : undefined);
  const hasScript = outputs.some(({ format }) => format === 'iife' || format === 'umd');
  const isMinified = minifies(setup);
  noteBehaviour(setup, found);
  noteChunks(setup, found, outputs);
  noteLoaders(setup, found);
  return {
    splitEnv: false,
    skipRewrites: 'all',
    babelConfig: setup.project.hasBabelConfig ? false : undefined,
    target: (values.platform ?? 'node') === 'node' ? 'node' : undefined,
    tsconfig: text(values.tsconfig),
    ...syntaxOption(setup),
    minify: isMinified || (hasScript ? false : undefined),
    keepClassNames: isMinified && !values.keepNames ? false : undefined,
    keepFunctionNames: isMinified && values.keepNames ? true : undefined,
    sourcemap: values.sourcemap === true ? undefined : ((values.sourcemap ?? false) as Options['sourcemap']),
    ...(writesTypes(setup) ? { rollupTypes: values.bundle === false ? undefined : true } : { types: false }),
    skip: isRecord(values.dts) && (values.dts.only || values.dts.emitDtsOnly) ? ['cjs', 'esm'] : undefined,
    preserveModules: values.bundle === false || undefined,
    name: hasScript ? text(values.globalName) : undefined,
    alias: isRecord(values.alias) ? (values.alias as Options['alias']) : undefined,
    ...packageOptions(setup, found, outputs),
    ...commonJsOptions(setup, found, outputs),
    ...defineOption(setup, found, outputs),
    ...jsxOptions(setup, found),
    ...textOption(setup, 'banner', outputs),
    ...textOption(setup, 'footer', outputs),
    ...styleOptions(setup, found),
    ...assetsOption(setup, copies),
    ...cleanOption(setup),
    onSuccess: text(values.onSuccess),
    silent: values.silent === true || undefined,
  };
}
