import { messageOf } from '../../../../base/errors';
import { isRecord } from '../../../../base/read-text';
import { toList } from '../../../../stages/project/options/specs/spec';
import type { Bundler, Setup, Values } from './types';

/** The settings that move, and those that change no output. */
const UNDERSTOOD = new Set(
  `entry entryPoints root format outDir outExtension fixedExtension legacyOutput dts dtsOnly dtsResolve experimentalDts
  external noExternal skipNodeModulesBundle define env replaceNodeEnv banner footer target platform splitting minify
  minifyWhitespace minifyIdentifiers minifySyntax keepNames shims injectStyle onSuccess sourcemap clean bundle alias
  globalName jsx jsxFactory jsxFragment jsxImportSource tsconfig cjsInterop publicDir copy silent outputOptions
  name config configLoader watch ignoreWatch killSignal treeshake logLevel report hash filter $schema removeNodeProtocol`.split(
    /\s+/,
  ),
);

const PLUGINS = 'Put a Rollup or unplugin plugin that does the same in "plugins", in tsx-pack.config.ts.';
const CHECK = 'tsx-pack check does that, and so does tsx-pack build --check.';
const REMEDIES: Record<string, string> = {
  esbuildPlugins: PLUGINS,
  plugins: PLUGINS,
  inject: 'Import those names where they are used, or put @rollup/plugin-inject in "plugins".',
  loader: 'Import a file with ?raw or ?url, or with { type: "text" }.',
  pure: 'Mark such calls with /* @__PURE__ */.',
  metafile: 'tsx-pack size --html shows what is in each file.',
  exports: 'tsx-pack builds what "exports" names, so keep that field by hand.',
  workspace: 'Give each package a build script of its own.',
  publint: CHECK,
  attw: CHECK,
  unused: CHECK,
};

/** What of esbuild's own options has a word of tsup's, or changes nothing that matters. */
const OF_ESBUILD =
  /^(banner|footer|define|alias|external|jsx\w*|keepNames|platform|target|globalName|minify\w*|charset|legalComments|logLevel|logOverride|sourcesContent|chunkNames)$/;

/** Calls `esbuildOptions` to see what it sets, for each format. */
function withEsbuildOptions(values: Values, lose: Setup['lose']): Values {
  const { esbuildOptions: change, ...rest } = values;
  if (typeof change !== 'function') return rest;
  const blank = (): Values => ({ define: {}, external: [], alias: {}, banner: {}, footer: {} });
  const setFor = (format: string): Values => {
    const options = blank();
    change(options, { format });
    const isSet = ([key, value]: [string, unknown]): boolean => JSON.stringify(value) !== JSON.stringify(blank()[key]);
    return Object.fromEntries(Object.entries(options).filter(isSet));
  };
  try {
    const [set = {}, ...others] = toList(values.format ?? 'cjs').map((format) => setFor(String(format)));
    if (others.some((other) => JSON.stringify(other) !== JSON.stringify(set))) throw new Error('it differs by format');
    const lost = Object.keys(set).filter((key) => !OF_ESBUILD.test(key));
    if (lost.length > 0)
      lose(
        `"esbuildOptions" sets ${lost.join(', ')}, which cannot move.`,
        'A rollup hook can change the config of each output.',
      );
    const moved = Object.entries(set).filter(([key]) => OF_ESBUILD.test(key) && UNDERSTOOD.has(key));
    const define = { ...(rest.define as Values), ...(set.define as Values) };
    return {
      ...rest,
      ...Object.fromEntries(moved),
      define,
      external: [rest.external ?? [], set.external ?? []].flat(),
    };
  } catch (error) {
    lose(`"esbuildOptions" cannot move: ${messageOf(error)}.`, 'A rollup hook can change the config of each output.');
    return rest;
  }
}

/** tsdown's words for what tsup has too. */
function fromTsdown({ deps, unbundle, outExtensions, cjsDefault = true, css, ...rest }: Values): Values {
  const { neverBundle, alwaysBundle, skipNodeModulesBundle } = isRecord(deps) ? deps : ({} as Values);
  const { inject, ...otherCss } = isRecord(css) ? css : ({} as Values);
  return {
    external: neverBundle,
    noExternal: alwaysBundle,
    skipNodeModulesBundle,
    outExtension: outExtensions,
    cjsInterop: cjsDefault,
    clean: true,
    ...(unbundle ? { bundle: false } : {}),
    css: inject || Object.keys(otherCss).length > 0,
    ...rest,
  };
}

/** Puts a config into tsup's words, and tells of each setting that cannot move. */
export function inOneWording(tool: Bundler, written: Values, lose: Setup['lose']): Values {
  const given = Object.fromEntries(
    Object.entries(written).filter(([, value]) => value !== undefined && value !== null),
  );
  const values = tool === 'tsup' ? withEsbuildOptions(given, lose) : fromTsdown(given);
  for (const [key, value] of Object.entries(values)) {
    const items = toList(value).flat().filter(Boolean);
    const isGlobalsOnly = isRecord(value) && Object.keys(value).every((one) => one === 'globals');
    if (items.length === 0 || (key === 'outputOptions' ? isGlobalsOnly : UNDERSTOOD.has(key))) continue;
    const names = /plugins$/i.test(key) ? items.flatMap((one) => (one as { name?: string }).name ?? []) : [];
    lose(
      `"${key}" cannot move${names.length > 0 ? `: ${names.join(', ')}` : ''}.`,
      Object.hasOwn(REMEDIES, key) ? REMEDIES[key] : undefined,
    );
  }
  return values;
}
