import path from 'node:path';
import { parseFlags } from '../../stages/project/options/flags';
import { buildGrammar } from '../../stages/project/options/build-grammar';
import { UserError } from '../../base/errors';
import { isTypeScript } from '../../base/file-kinds';
import type { Options } from '../../stages/project/options';
import { validateOptions } from '../../stages/project/options/validate';
import type { Plan } from '../../stages/plan/types';
import type { Project } from '../../stages/project';
import { readPackageJson } from '../../stages/project/package-json';
import { isRecord } from '../../base/read-text';
import { noteCompiler } from './advice/compiler';
import type { Draft } from './old/draft';
import { readOldProject } from './old/old-project';
import { reconcile, type Reconciled } from './reconcile';
import { POSITIONAL, isDynamic, typed, type Arguments } from './old/arguments';
import { settle } from './settle';
import type { Note, OldBuild, Tool } from './old/types';

/** A command that builds or watches a package. */
export interface BuildCommand {
  tool: Tool;
  isWatch: boolean;
  args: Arguments;
  where: string;
  /** The script's name. */
  name: string;
  /** Adds words to the command's end. */
  append(words: readonly string[]): void;
}

export interface Listeners {
  /** Takes places relative to the package. */
  note: Note;
  /** Takes the place of a script, which may be another package's. */
  noteScript: Note;
  tip: Note;
}

interface Translated extends Reconciled {
  command: BuildCommand;
  project: Project;
  old: OldBuild;
}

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

async function translate(root: string, command: BuildCommand, { note, noteScript }: Listeners): Promise<Translated> {
  const { tool, args, where } = command;
  const read = await readOldProject(root, args.text('tsconfig'));
  const old = await tool.translate({
    project: read,
    args,
    where,
    note: (one) => (one.where === where ? noteScript : note)(one),
  });
  const unknown = args.named(POSITIONAL, 'entry', 'output', 'format', 'name', 'target').find(isDynamic);
  if (unknown) {
    delete old.outputs;
    noteScript({
      where,
      problem: `only a shell knows what ${typed(unknown)} stands for, so the file names were not carried over.`,
      remedy: 'Add --dry-run to the command, and compare what it lists with your last release.',
    });
  }
  const project = { ...read, pkg: { ...read.pkg, ...old.fields } };
  return { command, project, old, ...reconcile(project, remainingOptions(command, noteScript), old) };
}

function noteDifferences(all: readonly Translated[], { note, noteScript }: Listeners): void {
  const builds = all.some(({ command }) => !command.isWatch) ? all.filter(({ command }) => !command.isWatch) : all;
  const accounted = new Set(
    builds.flatMap(({ old }) => [...(old.outputs ?? []).map(({ file }) => file), ...(old.skipped ?? [])]),
  );
  for (const { command, plan, lost, unbuilt } of builds) {
    const { where, tool } = command;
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
    for (const { field, path: file } of unbuilt.filter((one) => !accounted.has(one.path))) {
      note({
        where: 'package.json',
        problem: `${field} names ${file}, which ${tool.name} did not write, so it is in "skip".`,
        remedy: 'Unless a hook or another command makes it, take it out to have it built.',
      });
    }
  }
}

/** No option names a version of Node, but a browserslist does. */
function nodeLevel(all: readonly Translated[], note: Note): Record<string, unknown> {
  const isNewer = ({ jobs }: Plan): boolean =>
    jobs.some(({ level }) => !('year' in level) || level.year > OLD_NODE_YEAR);
  const found = all.find(({ old, plan }) => old.node && !(plan instanceof UserError) && isNewer(plan));
  if (!found) return {};
  const query = `node ${found.old.node}`;
  if (!found.project.browsers) return { browserslist: [query] };
  note({
    where: 'package.json',
    problem: `${found.command.tool.name} lowered the syntax for ${query}. It will now follow the browserslist and engines.node.`,
    remedy: `To keep it as it was, add "${query}" to the browserslist.`,
  });
  return {};
}

/** Carries over the commands that build the package in `root`. */
export async function migrateBuilds(
  draft: Draft,
  root: string,
  commands: readonly BuildCommand[],
  listeners: Listeners,
): Promise<void> {
  const { note, tip } = listeners;
  const all: Translated[] = [];
  for (const command of commands) all.push(await translate(root, command, listeners));
  noteDifferences(all, listeners);
  const main = all.find(({ command }) => !command.isWatch) ?? all[0];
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
      files: old.outputs?.map(({ file }) => file) ?? [],
    })),
    isRecord(existing) && isRecord(existing.profiles) ? Object.keys(existing.profiles) : [],
  );
  validateOptions(config, 'tsx-pack migrate');
  commands.forEach((command, at) => command.append(flags[at] ?? []));

  const fields: Record<string, unknown> = Object.assign({}, ...all.map(({ old }) => old.fields), nodeLevel(all, note));
  draft.editJson(
    manifest,
    Object.entries(fields).map(([key, value]) => ({ set: [key], value })),
  );
  if (!isRecord(existing)) {
    const remedy = `Add these options there: ${JSON.stringify(config)}`;
    note({ where: 'package.json', problem: '"tsx-pack" names a file of your own, which was left as it is.', remedy });
    return;
  }
  const { profiles = {}, ...options } = config;
  // Whatever the user has set for tsx-pack already stays.
  draft.editJson(manifest, [
    ...Object.entries(options)
      .filter(([key]) => !(key in existing))
      .map(([key, value]) => ({ set: ['tsx-pack', key], value })),
    ...Object.entries(profiles).map(([name, value]) => ({ set: ['tsx-pack', 'profiles', name], value })),
    ...(commands.some(({ tool }) => tool.name === 'bundlib') ? [{ remove: ['bundlib'] }] : []),
  ]);
  for (const file of all.flatMap(({ old }) => old.spentFiles ?? [])) draft.remove(file);
}
