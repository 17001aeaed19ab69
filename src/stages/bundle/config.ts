import path from 'node:path';
import type { OutputOptions, PreRenderedChunk } from 'rollup';
import { isInstalled } from '../../base/file-kinds';
import { isWithin, relativeTo } from '../../base/paths';
import type { JobContext } from './job/context';
import { entrySource } from './job/directive';
import { KNOWN_GLOBALS, esmSpecifier, interopFor } from './job/external-names';
import { externalOption, hasGlobals } from './job/externals';
import type { HookConfig } from '../project/options/specs/hook-types';
import { pluginsFor } from './plugins';

/** An entry's name to Rollup: its path in the job's folder, without the extension. */
function entryName(dir: string, file: string): string {
  return relativeTo(dir, file).replace(/\.[^./]+$/, '');
}

function placement({ job, plan, project }: JobContext): OutputOptions {
  const { dir, entries, moduleSuffix } = job;
  const [only, second] = entries;
  if (only && !second && moduleSuffix === undefined) return { file: only.file };
  const files = new Map(entries.map(({ file }) => [entryName(dir, file), relativeTo(dir, file)]));
  if (moduleSuffix === undefined) return { dir, entryFileNames: ({ name }) => files.get(name) ?? `${name}.js` };
  // Brackets are Rollup's placeholders, and an ES module is imported by a URL.
  const unsafe = job.format === 'esm' ? /[[\]?*#%]/g : /[[\]?*]/g;
  const moduleFile = ({ name, isEntry, facadeModuleId: id }: PreRenderedChunk): string => {
    const entry = entries.find(({ source }) => source === entrySource(id));
    if (entry && isEntry) return relativeTo(dir, entry.file);
    // A CommonJS entry's own code stands behind the file that has its name.
    const isOwn =
      id && !entry && path.isAbsolute(id) && isWithin(plan.sourceRoot, id) && !isInstalled(project.root, id);
    if (isOwn)
      return (
        relativeTo(plan.sourceRoot, id)
          .replace(/\.[cm]?[jt]sx?$/, '')
          .replace(unsafe, '_') + moduleSuffix
      );
    // npm leaves every `node_modules` out of a tarball, and nothing may tell of the folders above the project.
    const isFile = id && path.isAbsolute(id);
    const place = isFile ? relativeTo(project.root, id).replace(/^.*node_modules\/|\.\.\//g, '') : path.basename(name);
    return `_bundled/${place.replace(/\.[cm]?[jt]sx?$/, '').replace(/[^\w@./-]/g, '_')}${moduleSuffix}`;
  };
  return { dir, preserveModules: true, preserveModulesRoot: plan.sourceRoot, entryFileNames: moduleFile };
}

/** The Rollup config of one job, as the user's hook receives it. */
export function configFor(context: JobContext): HookConfig {
  const { job, project } = context;
  const { options } = project;
  const [only, second] = job.entries;
  const isModern = 'year' in job.level && job.level.year >= 2015;
  return {
    input:
      only && !second
        ? only.source
        : Object.fromEntries(job.entries.map((one) => [entryName(job.dir, one.file), one.source])),
    external: externalOption(context),
    plugins: pluginsFor(context),
    treeshake: { propertyReadSideEffects: true, tryCatchDeoptimization: true, unknownGlobalSideEffects: true },
    // An entry exports what its source exports, and nothing that a sibling needs of it.
    preserveEntrySignatures: 'strict',
    makeAbsoluteExternalsRelative: false,
    output: {
      ...placement(context),
      format: job.format,
      chunkFileNames: job.chunkFileNames,
      sourcemap: job.sourcemap,
      exports: options.exportEquals ? 'auto' : 'named',
      esModule: job.esModule,
      interop: interopFor(context),
      strict: job.strict,
      globals: { ...KNOWN_GLOBALS, ...options.globals },
      freeze: false,
      hoistTransitiveImports: false,
      minifyInternalExports: false,
      importAttributesKey: 'with',
      generatedCode: { preset: isModern ? 'es2015' : 'es5', symbols: false },
      ...(job.format === 'esm' && { paths: (id: string) => esmSpecifier(context, id) }),
      ...(options.amdId !== undefined && !second && { amd: { id: options.amdId } }),
      ...(hasGlobals(job) && {
        name: job.globalName,
        extend: options.extend,
        inlineDynamicImports: true,
      }),
    },
  };
}
