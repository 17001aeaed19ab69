import path from 'node:path';
import { parseFlags } from '../../stages/project/options/flags';
import { buildGrammar } from '../../stages/project/options/build-grammar';
import { UserError } from '../../base/errors';
import { isTypeScript } from '../../base/file-kinds';
import { isFile } from '../../base/paths';
import type { Options } from '../../stages/project/options';
import { validateOptions } from '../../stages/project/options/validate';
import type { Plan } from '../../stages/plan/types';
import type { Project } from '../../stages/project';
import { readPackageJson } from '../../stages/project/package-json';
import { isRecord } from '../../base/read-text';
import { noteCompiler } from './advice/compiler';
import { sameGlobalOption } from './advice/globals';
import { laterStepsOption } from './advice/later-steps';
import type { Draft } from './old/draft';
import { readOldProject } from './old/old-project';
import { placesOf } from './proof/places';
import { reconcile, type Reconciled } from './reconcile';
import { writeConfig } from './write-config';
import { POSITIONAL, isDynamic, typed, type Arguments } from './old/arguments';
import { settle } from './settle';
import type { Built, Note, OldBuild, Script, Tool } from './old/types';

/** A command that builds or watches a package. */
export interface BuildCommand {
  tool: Tool;
  isWatch: boolean;
  args: Arguments;
  where: string;
  /** The script's name. */
  name: string;
  script?: Script;
  /** Adds words to the command's end. */
  append(words: readonly string[]): void;
}

export interface Listeners {
  /** Takes places relative to the package. */
  note: Note;
  /** Takes the place of a script, which may be another package's. */
  noteScript: Note;
  tip: Note;
  /** Takes what explains a type error, should the build find one. */
  unchecked: Note;
}

interface Read {
  command: BuildCommand;
  project: Project;
  old: OldBuild;
  /** The options that stay on the command line. */
  flags: Options;
}

type Translated = Read & Reconciled;

/** The newest syntax that Node 10 and 12 have. */
const OLD_NODE_YEAR = 2019;

/** The options that the rewritten command line gives. A flag that tsx-pack would refuse is dropped. */
function remainingOptions({ args, where, tool }: BuildCommand, note: Note): Options {
  for (const argument of args.all.filter((one) => !one.replacement)) {
    const drop = (problem: string, remedy: string): void => {
      argument.replacement = [];
      note({ where, problem: `dropped ${typed(argument)}: ${problem}`, remedy });
    };
    try {
      if (argument.name === undefined) drop(`${tool.name} has no such flag.`, 'tsx-pack build --help lists ours.');
      else parseFlags(args.remaining([argument]), buildGrammar);
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
      drop(`it ${error.problem}`, error.remedy);
    }
  }
  const { flags, positionals } = parseFlags(args.remaining(), buildGrammar);
  if (positionals.length > 0) flags.entry = [flags.entry ?? [], positionals].flat();
  return flags;
}

async function read(root: string, command: BuildCommand, { note, noteScript }: Listeners): Promise<Read[]> {
  const { tool, args, where, script } = command;
  const project = await readOldProject(root, args.text('tsconfig'));
  const translated = await tool.translate({
    project,
    args,
    where,
    script,
    note: (one) => (one.where === where ? noteScript : note)(one),
  });
  const builds = [translated].flat();
  const unknown = args
    .named(POSITIONAL, 'entry', 'output', 'format', 'name', 'target')
    .find((one) => isDynamic(one) && !one.replacement);
  if (unknown) {
    for (const old of builds) delete old.outputs;
    const problem = `only a shell knows what ${typed(unknown)} stands for, so the file names were not carried over.`;
    noteScript({ where, problem });
  }
  const flags = remainingOptions(command, noteScript);
  return builds.map((old) => ({
    command,
    old,
    flags,
    project: { ...project, pkg: { ...project.pkg, ...old.fields } },
  }));
}

/** Nothing that a watch writes is published, so it counts only where there is no build. */
function published<T extends Read>(all: readonly T[]): readonly T[] {
  return all.some(({ command }) => !command.isWatch) ? all.filter(({ command }) => !command.isWatch) : all;
}

function noteDifferences(builds: readonly Translated[], { note, noteScript, unchecked }: Listeners): void {
  for (const { command, project, old, plan, lost, sourceless } of builds) {
    const { where, tool } = command;
    for (const { source } of old.outputs?.filter((one) => !isFile(path.resolve(project.root, one.source))) ?? []) {
      noteScript({
        where,
        problem: `builds ${source}, which is not there now, so its imports could not be read.`,
        remedy: 'If an earlier step makes it, put the devDependencies that it imports in "inline".',
      });
    }
    if (plan instanceof UserError)
      noteScript({ where, problem: `will stop with: ${plan.where}: ${plan.problem}`, remedy: plan.remedy });
    for (const { file, format } of lost) {
      noteScript({
        where,
        problem: `${tool.name} wrote ${file} as ${format}, which tsx-pack will not.`,
        remedy:
          "It takes a file's format from the field that names it, and from its name. Add --dry-run to see what it builds.",
      });
    }
    for (const { field, path: file } of sourceless) {
      note({
        where: 'package.json',
        problem: `${field} names ${file}, for which no source was found, so it is in "skip".`,
        remedy: 'Unless a hook or another command makes it, take it out, and give its source in "entries".',
      });
    }
    if (old.isUnchecked) {
      unchecked({
        where: 'TypeScript',
        problem: `${tool.name} did not check all the types, and tsx-pack does. An error that the build shows now was most likely there before.`,
        remedy: 'Mend it, or set "transpileOnly": true to build without the check.',
      });
    }
  }
}

/** A browserslist keeps the syntax within the old tool's Node. */
function nodeLevel(all: readonly Translated[]): Record<string, unknown> {
  const isNewer = ({ jobs }: Plan): boolean =>
    jobs.some(({ level }) => !('year' in level) || level.year > OLD_NODE_YEAR);
  const found = all.find(({ old, plan }) => old.node && !(plan instanceof UserError) && isNewer(plan));
  return found && !found.project.browsers ? { browserslist: [`node ${found.old.node}`] } : {};
}

/** Carries over the commands that build the package in `root`. `programs` are the user's own, which scripts run. */
export async function migrateBuilds(
  draft: Draft,
  root: string,
  { commands, programs }: { commands: readonly BuildCommand[]; programs: readonly string[] },
  listeners: Listeners,
): Promise<Built> {
  const { note, tip } = listeners;
  const found: Read[] = [];
  for (const command of commands) found.push(...(await read(root, command, listeners)));
  for (const { command, old, flags } of found) {
    const { types, rollupTypes } = { ...old.options, ...flags };
    const hasTypes = types !== false && old.outputs?.some(({ source }) => isTypeScript(source));
    if (hasTypes && !rollupTypes && command.tool.name !== 'tsdown')
      Object.assign(old.options, laterStepsOption(root, programs, note));
  }
  const written = new Set(published(found).flatMap(({ old }) => (old.outputs ?? []).map(({ file }) => file)));
  const all = found.map((one) => ({ ...one, ...reconcile(one.project, one.flags, one.old, written) }));
  for (const { command, project, flags, options, plan } of all)
    Object.assign(
      options,
      sameGlobalOption(command.tool.name, { ...project, options: { ...options, ...flags } }, plan),
    );
  noteDifferences(published(all), listeners);
  const [main] = published(all);
  if (main && !(main.plan instanceof UserError)) {
    const sources = [...main.plan.types, ...main.plan.jobs.flatMap(({ entries }) => entries)].map(
      ({ source }) => source,
    );
    noteCompiler(main.project, sources.some(isTypeScript), note, tip);
  }

  const pkg = readPackageJson(root);
  const manifest = path.join(root, 'package.json');
  const existing = pkg['tsx-pack'] ?? {};
  const { config, flags } = settle(
    all.map(({ command, options, old }) => ({
      ...command,
      options,
      isPart: all.filter((other) => other.command === command).length > 1,
      files: old.outputs?.map(({ file }) => file) ?? [],
    })),
    isRecord(existing) && isRecord(existing.profiles) ? Object.keys(existing.profiles) : [],
  );
  validateOptions(config, 'tsx-pack migrate');
  for (const command of commands) {
    const own = flags.filter((_, at) => all[at]?.command === command);
    command.append(own.length > 1 ? ['--profile', [...new Set(own.map(([, name]) => name))].join(',')] : own.flat());
  }

  const fields: Record<string, unknown> = Object.assign({}, ...all.map(({ old }) => old.fields), nodeLevel(all));
  draft.editJson(
    manifest,
    Object.entries(fields).map(([key, value]) => ({ set: [key], value })),
  );
  for (const { file, compilerOptions } of published(all).flatMap(({ old }) => old.tsconfig ?? [])) {
    draft.editJson(
      file,
      Object.entries(compilerOptions).map(([key, value]) => ({ set: ['compilerOptions', key], value })),
    );
  }
  writeConfig(draft, root, config, new Map(all.flatMap(({ old }) => [...(old.live ?? [])])), note);
  if (isRecord(existing)) {
    const spent = new Set(all.flatMap(({ old }) => old.spentFields ?? []));
    draft.editJson(
      manifest,
      [...spent].map((field) => ({ remove: [field] })),
    );
    for (const file of all.flatMap(({ old }) => old.spentFiles ?? [])) draft.remove(file);
  }
  return placesOf(root, published(all));
}
