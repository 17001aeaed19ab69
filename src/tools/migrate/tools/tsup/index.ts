import path from 'node:path';
import { lt } from 'semver';
import { UserError } from '../../../../base/errors';
import { isTypeScript } from '../../../../base/file-kinds';
import { isRecord } from '../../../../base/read-text';
import { formatOfWords } from '../../../../stages/plan/names';
import type { Options } from '../../../../stages/project/options';
import type { AssetGroup } from '../../../../stages/project/options/specs/styles';
import { validateOptions } from '../../../../stages/project/options/validate';
import { noteFixedEnv } from '../../advice/code';
import { loneDefaultOption } from '../../old/export-shape';
import { readOldProject, versionOf } from '../../old/old-project';
import { survey } from '../../old/survey';
import type { OldBuild, OldOutput, Tool, Translation } from '../../old/types';
import { editionOf } from './code';
import { tsconfigChange } from './compiler';
import { readConfig } from './config';
import { declarationsOf, entriesOf, isCode, outputsOf } from './files';
import { GRAMMAR, takeFlags } from './flags';
import { readWithLiveValues, type Reading } from './live-values';
import { optionsOf } from './options';
import { styleEntries } from './other-files';
import type { Bundler, Setup, Values } from './types';
import { inOneWording } from './words';

/** The options of the command line, and those that the command's name stands for. */
interface Given {
  flags: Values;
  implied: Values;
}

/** Leaves out what is undefined, and what the old tool took but we cannot. */
function valid(given: Options, { lose }: Setup): Options {
  const options: Options = {};
  for (const [key, value] of Object.entries(given).filter(([, one]) => one !== undefined)) {
    try {
      Object.assign(options, validateOptions({ [key]: value }, 'config'));
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
      lose(`not carried over: ${error.problem}`, error.remedy);
    }
  }
  return options;
}

/** tsup's `cjsInterop` works only with `splitting`. Its `treeshake` runs Rollup, which does the same unasked. */
function givesLoneDefault({ tool, values }: Setup): boolean {
  return Boolean(tool === 'tsdown' ? values.cjsInterop : values.treeshake || (values.cjsInterop && values.splitting));
}

function buildOf(
  setup: Setup,
  translation: Translation,
  outputs: readonly OldOutput[],
  copies: readonly AssetGroup[],
): OldBuild {
  const { project, values } = setup;
  const sources = outputs.map(({ source }) => source);
  const found = survey(project, sources, isRecord(values.alias) ? (values.alias as Record<string, string>) : {});
  const options = valid(optionsOf(setup, found, outputs, copies), setup);
  const required = outputs.filter(({ format }) => format !== 'esm' && (format === 'cjs' || setup.tool === 'tsdown'));
  if (givesLoneDefault(setup)) {
    const entries = required.map(({ source }) => source);
    Object.assign(options, loneDefaultOption(project, entries, translation.where, translation.note));
    // Only `cjsInterop` changed the declarations too.
    if (options.exportEquals && options.types !== false && !values.cjsInterop) options.plainTypes = true;
  }
  if (options.define?.['process.env.NODE_ENV'] === undefined) noteFixedEnv(translation, found, outputs);
  return {
    options,
    outputs: options.skip ? undefined : [...outputs],
    tsconfig: tsconfigChange(setup, found),
    edition: editionOf(setup),
    isUnchecked: sources.some(isTypeScript),
  };
}

/** Whether a file is a script for pages, though nothing in its path says so. */
function isUnmarkedScript({ file, format }: OldOutput): boolean {
  return (format === 'iife' || format === 'umd') && formatOfWords(file.split(/[./]/)) === undefined;
}

/** One config is one build. `format` can speak for a file only in a build of its own, so an unmarked script gets one. */
function buildsOf(setup: Setup, translation: Translation): OldBuild[] {
  const entries = entriesOf(setup);
  const outputs = outputsOf(setup, entries.filter(isCode));
  if (outputs.length === 0) setup.lose('names no entry that exists, so package.json decides what is built.');
  const copies = styleEntries(
    setup,
    entries.filter((entry) => !isCode(entry)),
  );
  const others = outputs.filter((output) => !isUnmarkedScript(output));
  const declarations = declarationsOf(setup, entries.filter(isCode));
  const builds: OldBuild[] =
    others.length > 0 || outputs.length === 0 ? [{ ...buildOf(setup, translation, others, copies), declarations }] : [];
  for (const output of outputs.filter(isUnmarkedScript)) {
    const build = buildOf(setup, translation, [output], copies);
    build.options.format = output.format;
    // What the config does once is left to its first build.
    if (builds.length > 0) {
      for (const key of ['assets', 'onSuccess', 'rollupTypes'] as const) delete build.options[key];
      build.options.types = false;
    }
    builds.push(build);
  }
  return builds;
}

/** Runs the config once, and translates each of its builds. */
async function read(translation: Translation, tool: Bundler, given: Given, version?: string): Promise<Reading> {
  const { project, note } = translation;
  const { root, pkg } = project;
  const { flags, implied } = given;
  const config = await readConfig(translation, tool, flags, version);
  const { file, code } = config;
  const where = file ? config.where : translation.where;
  const toolVersion = versionOf(root, pkg, tool);
  let isWhole = true;
  const lose = (problem: string, remedy?: string): void => {
    isWhole = false;
    note({ where, problem, remedy });
  };

  const builds: OldBuild[] = [];
  for (const written of config.list.filter(({ name }) => flags.filter === undefined || name === flags.filter)) {
    const values = inOneWording(tool, { ...implied, ...written, ...flags }, lose);
    const own = typeof values.tsconfig === 'string' ? await readOldProject(root, values.tsconfig) : project;
    const isBefore = (other: string): boolean => toolVersion !== undefined && lt(toolVersion, other);
    builds.push(...buildsOf({ tool, project: own, values, isBefore, lose }, translation));
  }
  // The builds of one command clean together, so one that asked for it spoke for all, unless a list spares some files.
  const cleaning = builds.filter(({ options }) => options.clean === undefined);
  if (cleaning.length < builds.length && config.list.some(({ clean }) => Array.isArray(clean)))
    for (const { options } of cleaning) options.clean = false;
  else if (cleaning.length > 0) for (const { options } of builds) delete options.clean;

  const isSpent = file !== undefined && isWhole && code.size === 0 && path.dirname(file) === root;
  if (file && !isSpent)
    note({ where, problem: 'is no longer read.', remedy: 'Delete it once you need nothing more from it.' });
  const spent = !isSpent
    ? {}
    : path.basename(file) === 'package.json'
      ? { spentFields: [tool] }
      : { spentFiles: [file] };
  return { config, builds: builds.map((build) => ({ ...build, ...spent })) };
}

async function translate(translation: Translation, tool: Bundler, implied: Values = {}): Promise<OldBuild[]> {
  const given = { flags: takeFlags(translation), implied };
  const { builds, live } = await readWithLiveValues(translation, (one, version) => read(one, tool, given, version));
  return builds.map((build) => ({ ...build, live }));
}

export const tsup: Tool = {
  name: 'tsup',
  packages: ['tsup'],
  command: 'tsup',
  actions: {},
  buildsByDefault: true,
  grammar: GRAMMAR,
  translate: (translation) => translate(translation, 'tsup'),
};

/** tsup's second command, which bundles no package. */
export const tsupNode: Tool = {
  ...tsup,
  packages: [],
  command: 'tsup-node',
  translate: (translation) => translate(translation, 'tsup', { skipNodeModulesBundle: true }),
};

export const tsdown: Tool = {
  ...tsup,
  name: 'tsdown',
  packages: ['tsdown'],
  command: 'tsdown',
  translate: (translation) => translate(translation, 'tsdown'),
};
