import path from 'node:path';
import { UserError } from '../../../base/errors';
import type { Options } from '../../../stages/project/options';
import type { FormatName } from '../../../stages/project/options/specs/per-output';
import { validateOptions } from '../../../stages/project/options/validate';
import { relativeTo } from '../../../base/paths';
import { globalName } from '../../../stages/plan/names';
import { normalizePath } from '../../../stages/plan/targets';
import { declares, packageNameOf } from '../../../stages/project/package-json';
import { isRecord } from '../../../base/read-text';
import { noRewrites, noteFixedEnv } from '../advice/code';
import { loneDefaultOption } from '../old/export-shape';
import { plainTypesOption } from '../old/plain-types';
import { SWITCH } from '../old/arguments';
import { survey, undeclaredForConsumers } from '../old/survey';
import type { OldBuild, OldOutput, Tool, Translation } from '../old/types';
import { readBundlibConfig, selected, type BuildName } from './bundlib-config';
import { firstSource } from './entries';
import { camelCase } from './names';

const OPTIONS = [
  ...['input', 'sourcemap', 'esModule', 'interop', 'min', 'project', 'skip', 'chunks'],
  ...['format', 'name', 'id', 'extend', 'globals', 'equals', 'cache'],
];

type Build = OldOutput & { name: BuildName };

const twinOf = (file: string): string => file.replace(/(\.[^./]+)?$/, '.min$1');

/** One value if all builds agree, else a map by path. Undefined where all have tsx-pack's default. */
function perOutput(builds: readonly Build[], valueOf: (build: Build) => unknown, usual?: unknown): unknown {
  const values = builds.map(valueOf);
  if (new Set(values).size <= 1) return values[0] === usual ? undefined : values[0];
  return Object.fromEntries(builds.map(({ file }, at) => [file, values[at]]).filter(([, value]) => value !== usual));
}

async function translate(translation: Translation): Promise<OldBuild> {
  const { project, args, note } = translation;
  const { root, pkg } = project;
  const { values, where, file: configFile, isCode } = await readBundlibConfig(project);
  let isWhole = !isCode;
  const lose = (problem: string, remedy: string): void => {
    isWhole = false;
    note({ where, problem, remedy });
  };
  for (const key of Object.keys(values).filter((one) => !OPTIONS.includes(one)))
    lose(
      `the option "${key}" was not carried over.`,
      'bundlib 0.21 has no such option. tsx-pack build --help lists ours.',
    );

  const choose = (key: string, build: BuildName): unknown =>
    selected(values[key], build, key !== 'input' && key !== 'project');
  const fields: [BuildName, unknown, FormatName][] = [
    ['main', pkg.main, 'cjs'],
    ['module', pkg.module ?? pkg['jsnext:main'], 'esm'],
    ['browser', pkg.browser, values.format === 'iife' || values.format === 'amd' ? values.format : 'umd'],
    ['bin', pkg.bin, 'cjs'],
  ];
  const all = fields.flatMap(([name, file, format]): Build[] => {
    const source = choose('input', name) ?? firstSource(root, 'src/index')[0];
    if (typeof file !== 'string' || typeof source !== 'string') return [];
    return [{ name, file: normalizePath(file), source: relativeTo(root, path.resolve(root, source)), format }];
  });
  const named = all.filter(({ name }) => !choose('skip', name));
  const chunks = Object.entries(isRecord(values.chunks) && pkg.main ? values.chunks : {}).map(
    ([source, file]): Build => ({
      name: 'main',
      file: normalizePath(String(file)),
      source: normalizePath(source),
      format: 'cjs',
    }),
  );
  const builds = [...named, ...chunks];
  const hasTwin = (build: Build): boolean => named.includes(build) && Boolean(choose('min', build.name));
  const twins = builds.filter(hasTwin).map((build) => ({ ...build, file: twinOf(build.file) }));
  const everyFile = [...builds, ...twins];
  const scripts = everyFile.filter(({ format }) => format !== 'esm');

  const projects = new Set(builds.map(({ name }) => choose('project', name)));
  if (projects.size > 1)
    lose(
      '"project" differs by build, and a tsx-pack build has one tsconfig.',
      'The first is kept. For the others, add profiles.',
    );
  const browser = builds.find(({ name }) => name === 'browser');
  const globals = Array.isArray(values.globals)
    ? Object.fromEntries(values.globals.map((one) => [one, one]))
    : values.globals;
  const name = values.name ?? camelCase(path.posix.basename(pkg.name ?? path.basename(root)));
  const sources = [...new Set(builds.map(({ source }) => source))];
  const found = survey(project, sources);
  const inline = undeclaredForConsumers(project, found);
  const isDev = args.isOn('dev') ?? false;
  args.drop('dev');
  args.replace('silent', '--silent');

  const given: Record<string, unknown> = {
    entry: sources[0] === firstSource(root, 'src/index')[0] ? undefined : sources[0],
    format: [...new Set(builds.map(({ format }) => format))],
    splitEnv: false,
    minify: perOutput(builds, (build) => !isDev && !choose('min', build.name)),
    min: perOutput(builds, hasTwin, false),
    // Without Babel, Bublé lowered the syntax.
    legacy: declares(pkg, '@babel/core') ? undefined : 'loose',
    sourcemap: perOutput(everyFile, (build) => choose('sourcemap', build.name) ?? true, true),
    esModule: perOutput(scripts, (build) => Boolean(choose('esModule', build.name) ?? false)),
    interop: perOutput(scripts, (build) => choose('interop', build.name) ?? false, 'auto'),
    inline: inline.length > 0 ? inline : undefined,
    types: choose('skip', 'types') || !(pkg.types ?? pkg.typings) ? false : undefined,
    tsconfig: [...projects][0],
    cacheDir: values.cache,
    clean: false,
    ...loneDefaultOption(
      project,
      scripts.filter((one) => one.name !== 'bin').map(({ source }) => source),
      where,
      note,
    ),
    ...(browser && {
      name: name === globalName(project) ? undefined : name,
      amdId: values.id,
      extend: values.extend ? true : undefined,
      globals,
      bundleDependencies: true,
    }),
  };
  const options: Options = {};
  for (const [key, value] of Object.entries(given)) {
    try {
      Object.assign(options, validateOptions({ [key]: value }, where));
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
      lose(`not carried over: ${error.problem}`, error.remedy);
    }
  }
  if (!values.equals) Object.assign(options, plainTypesOption(project, found, options));

  if (scripts.some((build) => choose('esModule', build.name) === 'if-default-prop'))
    note({
      where,
      problem: 'esModule "if-default-prop" became true.',
      remedy: 'With no default export, make it false.',
    });
  const peers = (browser ? survey(project, [browser.source]).imports : []).filter(
    (one) => Object.hasOwn(pkg.peerDependencies ?? {}, packageNameOf(one)) && !options.globals?.[one],
  );
  if (browser && peers.length > 0) {
    note({
      where: browser.file,
      problem: `held the peers ${peers.join(', ')}, and will now expect them of the page.`,
      remedy: 'Name their globals in "globals", or build this file by itself with --inline.',
    });
  }
  if (configFile && !isWhole) {
    const problem = isCode ? 'its present values are now in package.json.' : 'is no longer read.';
    note({ where, problem, remedy: 'Delete the file once you need nothing more from it.' });
  }
  Object.assign(options, noRewrites(found));
  noteFixedEnv(translation, found, scripts);
  return {
    options,
    outputs: everyFile,
    skipped: all.filter((build) => !named.includes(build)).map(({ file }) => file),
    spentFields: ['bundlib'],
    spentFiles: configFile && isWhole ? [configFile] : [],
  };
}

export const bundlib: Tool = {
  name: 'bundlib',
  packages: ['bundlib'],
  command: 'bundlib',
  actions: { build: 'build', watch: 'watch' },
  buildsByDefault: true,
  grammar: {
    dev: { ...SWITCH, aliases: ['d'] },
    watch: { ...SWITCH, aliases: ['w'] },
    silent: { ...SWITCH, aliases: ['s'] },
  },
  translate,
};
