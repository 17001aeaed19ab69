import path from 'node:path';
import { UserError } from '../../base/errors';
import { isDeclaration, isJavaScript } from '../../base/file-kinds';
import type { Options } from '../../stages/project/options';
import { toList } from '../../stages/project/options/specs/spec';
import { relativeTo } from '../../base/paths';
import { diskTree, makePlan, plannedFiles } from '../../stages/plan';
import { readTargets, type Target } from '../../stages/plan/targets';
import type { Plan, SourceTree } from '../../stages/plan/types';
import type { Project } from '../../stages/project';
import type { OldBuild, OldOutput } from './old/types';

export interface Reconciled {
  /** The old build's options, with the `entries` and `skip` that make the files the same. */
  options: Options;
  /** The plan that they give, or what stops one. */
  plan: Plan | UserError;
  /** The old files that the plan lacks, or has in another format. */
  lost: OldOutput[];
  /** What package.json names and no source was found for. It is skipped, or nothing could be built. */
  sourceless: Target[];
}

/** Declarations belong to the command that builds their code, though any other would take them for its entry's. */
function typesOf(targets: readonly Target[], files: ReadonlySet<string>): string[] {
  const isTheirs = ({ key }: Target): boolean => {
    const code = targets.filter((one) => one.key === key && isJavaScript(one.path));
    return code.length > 0 && code.every((one) => files.has(one.path));
  };
  return targets.filter((one) => isDeclaration(one.path) && isTheirs(one)).map((one) => one.path);
}

/** Each try plans afresh, so a long list stays as it is. */
const MOST_TO_PRUNE = 40;

/** Takes out each path of `entries` and `skip` that the plan does not need. */
function prune(options: Options, isUnchanged: () => boolean): void {
  const [entries, skip] = [Object.keys(options.entries ?? {}), toList(options.skip)];
  if (entries.length + skip.length > MOST_TO_PRUNE) return;
  const attempt = (change: Options): void => {
    const before = { entries: options.entries, skip: options.skip };
    Object.assign(options, change);
    if (!isUnchanged()) Object.assign(options, before);
  };
  for (const file of entries)
    attempt({ entries: Object.fromEntries(Object.entries(options.entries ?? {}).filter(([key]) => key !== file)) });
  for (const file of skip) attempt({ skip: toList(options.skip).filter((one) => one !== file) });
  for (const key of ['entries', 'skip'] as const) if (Object.keys(options[key] ?? {}).length === 0) delete options[key];
}

/** The disk as the build will find it: with each old entry, also one that an earlier step of its script makes. */
function treeWith({ root }: Project, { outputs = [] }: OldBuild): SourceTree {
  const [disk, sources] = [diskTree(root), new Set(outputs.map(({ source }) => path.resolve(root, source)))];
  return { ...disk, isFile: (file) => sources.has(file) || disk.isFile(file) };
}

/** Naming the switch brings these two. */
const isBehindSwitch = ({ file }: OldOutput): boolean => /\.cjs\.(development|production\.min)\.js$/.test(file);

/**
 * Asks the planner what the options give, and mends each difference from the old tool's files. So the config says only
 * what the planner does not find by itself. A file that package.json promises is skipped only if another command
 * writes it, which `elsewhere` tells, or if it has no source.
 */
export function reconcile(project: Project, flags: Options, old: OldBuild, elsewhere: ReadonlySet<string>): Reconciled {
  const options = { ...old.options };
  const tree = treeWith(project, old);
  const plan = (more: Options = {}): Plan | UserError => {
    try {
      return makePlan({ ...project, options: { ...options, ...flags, ...more } }, tree);
    } catch (error) {
      if (error instanceof UserError) return error;
      throw error;
    }
  };
  let outputs = old.outputs ?? [];
  if (outputs.length === 0) return { options, plan: plan(), lost: [], sourceless: [] };

  const relative = (file: string): string => relativeTo(project.root, file);
  const filesOf = (made: Plan | UserError): (OldOutput & { internal?: boolean })[] =>
    (made instanceof UserError ? [] : plannedFiles(made)).map((one) => ({
      ...one,
      file: relative(one.file),
      source: relative(one.source),
    }));
  const targets = readTargets(project.pkg).filter((one) => !one.path.includes('*'));
  const isPromised = (file: string): boolean => targets.some((one) => one.path === file);
  const isWanted = (file: string): boolean => outputs.some((one) => one.file === file);
  const skip = (files: readonly string[]): void => {
    const all = [...new Set([...toList(options.skip), ...files])];
    if (all.length > 0) options.skip = all;
  };
  const name = (missing: readonly Pick<OldOutput, 'file' | 'source'>[]): void => {
    const named = Object.fromEntries(missing.map(({ file, source }) => [file, source]));
    if (missing.length > 0) options.entries = { ...options.entries, ...named };
  };
  const foreign = new Set([...elsewhere, ...(old.skipped ?? [])].filter((file) => !isWanted(file)));
  skip([...[...foreign].filter(isPromised), ...typesOf(targets, foreign)]);

  let current = plan();
  const sourceless: Target[] = [];
  if (current instanceof UserError) {
    // First only what package.json names, as the rest may follow from that.
    name(outputs.filter(({ file }) => isPromised(file)));
    const sourceOf = (key: string): string | undefined =>
      outputs.find(({ file }) => targets.some((one) => one.key === key && one.path === file))?.source;
    const isBuildable = ({ path: file, conditions }: Target): boolean =>
      (isJavaScript(file) || isDeclaration(file)) && !conditions.includes('source') && !file.startsWith('src/');
    const rest = targets.filter((one) => isBuildable(one) && !isWanted(one.path) && !options.skip?.includes(one.path));
    const failsAlone = ({ path: file }: Target): boolean =>
      plan({ skip: [...toList(options.skip), ...rest.map((one) => one.path).filter((one) => one !== file)] }) instanceof
      UserError;
    if (plan({ skip: [...toList(options.skip), ...rest.map((one) => one.path)] }) instanceof UserError)
      name(outputs.filter((one) => !isBehindSwitch(one)));
    for (const target of rest.filter(failsAlone)) {
      const source = sourceOf(target.key);
      if (source) name([{ file: target.path, source }]);
      else sourceless.push(target);
    }
    skip(sourceless.map((one) => one.path));
    current = plan();
  }
  if (old.hasHook) {
    // A hook may have written a file under the name in package.json, and not under the tool's.
    const moved = filesOf(current).filter(({ file }) => isJavaScript(file) && isPromised(file) && !isWanted(file));
    outputs = outputs.filter(
      (one) =>
        isPromised(one.file) || !moved.some(({ source, format }) => source === one.source && format === one.format),
    );
  }
  const nameable = [...outputs.filter((one) => !isBehindSwitch(one)), ...(old.declarations ?? [])];
  // A skipped field takes its default file with it, and a named file can displace one, so it takes a few rounds.
  for (let round = 0; round < 3 && !(current instanceof UserError); round++) {
    const planned = filesOf(current);
    const extra = planned.filter(
      ({ file, internal }) => !isDeclaration(file) && !isWanted(file) && !internal && !isPromised(file),
    );
    name(nameable.filter((was) => !planned.some((one) => one.file === was.file && one.source === was.source)));
    current = plan();
    const left = new Set(filesOf(current).map(({ file }) => file));
    skip(extra.map(({ file }) => file).filter((file) => left.has(file) || current instanceof UserError));
    current = plan();
  }

  const planned = filesOf(current);
  const summary = (made: Plan | UserError): string =>
    filesOf(made)
      .map(({ file, source, format }) => [file, source, format])
      .join();
  if (planned.length > 0) prune(options, () => summary(plan()) === summary(current));
  return {
    options,
    plan: current,
    lost: outputs.filter(
      (was) => planned.length > 0 && !planned.some(({ file, format }) => file === was.file && format === was.format),
    ),
    sourceless: sourceless.filter((one) => options.skip?.includes(one.path)),
  };
}
