import type { OptionSpec } from './specs/spec';

/** The names under each heading, in order. */
export type Groups = Readonly<Record<string, readonly string[]>>;

/** How `--help` and docs/options.md order the options. The flags that only `build` has are among them. */
export const OPTION_GROUPS: Groups = {
  Common: ['entry', 'format', 'target', 'outDir', 'tsconfig', 'minify', 'sourcemap', 'watch', 'check', 'dryRun'],
  Outputs: ['entries', 'fileName', 'skip', 'splitEnv', 'preserveModules', 'min', 'banner', 'footer', 'clean'],
  Compiling: [
    'syntax',
    'legacy',
    'loose',
    'define',
    'transpileOnly',
    'compiler',
    'babelConfig',
    'jsx',
    'jsxFragment',
    'jsxImportSource',
  ],
  Declarations: ['types', 'rollupTypes', 'plainTypes', 'typeExtensions'],
  Dependencies: ['inline', 'external', 'alias', 'bundleDependencies'],
  'Styles and assets': ['css', 'cssPerEntry', 'cssModules', 'assets'],
  'CommonJS and browser formats': [
    'name',
    'globals',
    'extend',
    'amdId',
    'exportEquals',
    'esModule',
    'interop',
    'strict',
  ],
  'Bundling and minifying': [
    'bundler',
    'minifier',
    'keepClassNames',
    'keepFunctionNames',
    'mangle',
    'skipRewrites',
    'plugins',
    'rollup',
  ],
  Assertions: ['extractErrors', 'stripAsserts', 'assertModules', 'powerAssert', 'assertPatterns'],
  'After a build, and watching': ['onSuccess', 'onFirstSuccess', 'onFailure', 'watchFiles', 'verbose'],
  'Sizes and messages': ['size', 'raw', 'brotli', 'silent'],
  'Project and cache': ['cwd', 'config', 'profiles', 'profile', 'cache', 'cacheDir'],
};

/** Sorts specs under their headings. Those that no group names come last, under "Options". No group is empty. */
export function inGroups(
  specs: Readonly<Record<string, OptionSpec>>,
  groups: Groups,
): [heading: string, members: [name: string, spec: OptionSpec][]][] {
  const named = Object.values(groups).flat();
  const Options = Object.keys(specs).filter((name) => !named.includes(name));
  return Object.entries({ ...groups, Options }).flatMap(([heading, names]) => {
    const members = names.flatMap((name): [string, OptionSpec][] => (specs[name] ? [[name, specs[name]]] : []));
    return members.length > 0 ? [[heading, members]] : [];
  });
}
