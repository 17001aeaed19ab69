import { UserError } from '../../base/errors';
import { isDeclaration, isJavaScript } from '../../base/file-kinds';
import type { Options } from '../../stages/project/options';
import { toList } from '../../stages/project/options/specs/spec';
import { relativeTo } from '../../base/paths';
import { makePlan, plannedFiles } from '../../stages/plan';
import { readTargets, type Target } from '../../stages/plan/targets';
import type { Plan } from '../../stages/plan/types';
import type { Project } from '../../stages/project';
import type { OldBuild, OldOutput } from './old/types';

export interface Reconciled {
  /** The old build's options, with the `entries` and `skip` that make the files the same. */
  options: Options;
  /** The plan that they give, or what stops one. */
  plan: Plan | UserError;
  /** The old files that the plan lacks, or has in another form. */
  lost: OldOutput[];
  /** What package.json names, the old tool did not build, and is therefore skipped. */
  unbuilt: Target[];
}

/** Declarations belong to the command that builds their code, though any other would take them for its entry's. */
function foreignTypes(targets: readonly Target[], files: ReadonlySet<string>): string[] {
  const isForeign = ({ key }: Target): boolean => {
    const code = targets.filter((one) => one.key === key && isJavaScript(one.path));
    return code.length > 0 && !code.some((one) => files.has(one.path));
  };
  return targets.filter((one) => isDeclaration(one.path) && isForeign(one)).map((one) => one.path);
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

/**
 * Asks the planner what the options give, and mends each difference from the old tool's files. So the config says only
 * what the planner does not find by itself, and what it cannot be made to say is known.
 */
export function reconcile(project: Project, flags: Options, { outputs, options: usual }: OldBuild): Reconciled {
  const options = { ...usual };
  const plan = (): Plan | UserError => {
    try {
      return makePlan({ ...project, options: { ...options, ...flags } });
    } catch (error) {
      if (error instanceof UserError) return error;
      throw error;
    }
  };
  if (!outputs?.length) return { options, plan: plan(), lost: [], unbuilt: [] };

  const relative = (file: string): string => relativeTo(project.root, file);
  const filesOf = (made: Plan | UserError): (OldOutput & { internal?: boolean })[] =>
    (made instanceof UserError ? [] : plannedFiles(made)).map((one) => ({
      ...one,
      file: relative(one.file),
      source: relative(one.source),
    }));
  const wanted = new Set(outputs.map(({ file }) => file));
  const targets = readTargets(project.pkg).filter((one) => !one.path.includes('*'));
  const skip = (files: readonly string[]): void => {
    const all = [...new Set([...(options.skip ?? []), ...files])];
    if (all.length > 0) options.skip = all;
  };
  const name = (missing: readonly OldOutput[]): void => {
    if (missing.length > 0)
      options.entries = {
        ...options.entries,
        ...Object.fromEntries(missing.map(({ file, source }) => [file, source])),
      };
  };
  // Naming the switch brings these two.
  const nameable = outputs.filter(({ file }) => !/\.cjs\.(development|production\.min)\.js$/.test(file));

  let current = plan();
  if (current instanceof UserError) {
    const isOutput = ({ path: file, conditions }: Target): boolean =>
      isJavaScript(file) && !conditions.includes('source') && !file.startsWith('src/');
    skip([
      ...targets.filter((one) => isOutput(one) && !wanted.has(one.path)).map((one) => one.path),
      ...foreignTypes(targets, wanted),
    ]);
    current = plan();
  }
  // First only what package.json names, as the rest may follow from that.
  for (const some of [nameable.filter(({ file }) => targets.some((one) => one.path === file)), nameable]) {
    if (!(current instanceof UserError)) break;
    name(some);
    current = plan();
  }
  // A skipped field takes its default file with it, and a named file can displace one, so it takes a few rounds.
  for (let round = 0; round < 3 && !(current instanceof UserError); round++) {
    const planned = filesOf(current);
    const foreign = foreignTypes(targets, wanted);
    const extra = planned.filter(({ file, internal }) =>
      isDeclaration(file) ? foreign.includes(file) : !wanted.has(file) && !internal,
    );
    name(nameable.filter((old) => !planned.some((one) => one.file === old.file && one.source === old.source)));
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
  const isSame = (old: OldOutput, { file, source, format }: OldOutput): boolean =>
    file === old.file && source === old.source && format === old.format;
  return {
    options,
    plan: current,
    lost: current instanceof UserError ? [] : outputs.filter((old) => !planned.some((one) => isSame(old, one))),
    unbuilt: targets.filter((one) => isJavaScript(one.path) && options.skip?.includes(one.path)),
  };
}
