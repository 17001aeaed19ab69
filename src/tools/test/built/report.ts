import { relativeTo } from '../../../base/paths';
import type { Colors } from '../../../base/colors';
import type { Note, Reach } from '../settings/imports';
import type { Variant } from '../settings/variants';

/** What a test runner made of one variant. */
export interface VariantRun {
  code: number;
  passed: number;
  files: { test: string; failures: string[] }[];
  /** The test files that loaded, and what the project's files import. */
  imports: { tests: string[]; notes: Note[] };
}

export interface Outcome extends VariantRun {
  variant: Variant;
  /** By test file. One that failed to load is missing. */
  reach: Map<string, Reach>;
  /** The files whose failures say nothing of the build. */
  uncounted?: VariantRun['files'];
}

export const FILE_FAILED = '(the file failed to run)';

/** A reporter's file, with the variant's name before its extension. */
export function outputFileFor({ name }: Variant, file: string): string {
  const suffix = name.toLowerCase().replace(/\W+/g, '-').replace(/-$/, '');
  return file.replace(/(\.\w+)?$/, `.${suffix}$1`);
}

const listOf = (names: readonly string[]): string => new Intl.ListFormat('en').format(names);

export function filesLabel(root: string, { entries }: Variant): string {
  const [first = '', ...rest] = Object.values(entries);
  return relativeTo(root, first) + (rest.length > 0 ? ` and ${rest.length} more` : '');
}

function table(root: string, outcomes: readonly Outcome[], colors: Colors): string[] {
  const width = (of: (variant: Variant) => string): number =>
    Math.max(...outcomes.map(({ variant }) => of(variant).length));
  const [names, files] = [width(({ name }) => name), width((variant) => filesLabel(root, variant))];
  return outcomes.map(({ variant, code, passed, files: tests }) => {
    const failed = tests.flatMap(({ failures }) => failures).length;
    const mark = code === 0 ? colors.green('PASS') : colors.red('FAIL');
    const counts = `${failed > 0 ? `${failed} failed, ` : ''}${passed} passed`;
    return `${mark}  ${variant.name.padEnd(names)}  ${colors.dim(filesLabel(root, variant).padEnd(files))}  ${counts}`;
  });
}

function failures(root: string, outcomes: readonly Outcome[], colors: Colors): string[][] {
  const variantsByTest = new Map<string, Set<string>>();
  for (const { variant, files } of outcomes) {
    for (const name of files.flatMap((file) => file.failures.map((one) => `${relativeTo(root, file.test)}: ${one}`))) {
      variantsByTest.set(name, (variantsByTest.get(name) ?? new Set<string>()).add(variant.name));
    }
  }
  const groups = new Map<string, string[]>();
  for (const [name, variants] of variantsByTest) {
    const heading =
      variants.size === outcomes.length ? 'Fails in every variant:' : `Fails only in ${listOf([...variants])}:`;
    groups.set(heading, [...(groups.get(heading) ?? []), `  ${name}`]);
  }
  return [...groups].map(([heading, lines]) => [colors.red(heading), ...lines.sort()]);
}

function notCounted(root: string, outcomes: readonly Outcome[], colors: Colors): string[] {
  const tests = new Set(outcomes.flatMap(({ uncounted = [] }) => uncounted.map(({ test }) => relativeTo(root, test))));
  const heading = 'Not counted, since they ran from source and fail only under NODE_ENV=production:';
  return tests.size > 0 ? [colors.yellow(heading), ...[...tests].sort().map((test) => `  ${test}`)] : [];
}

function uncovered(root: string, outcomes: readonly Outcome[], colors: Colors): string[] {
  const tests = new Set(outcomes.flatMap(({ reach }) => [...reach.keys()]));
  const lines = [...tests].sort().flatMap((test) => {
    const reaches = outcomes.flatMap(({ reach }) => reach.get(test) ?? []);
    const internals = [...new Set(reaches.flatMap((one) => one.internals))].map((file) => relativeTo(root, file));
    const usesBuild = reaches.some((one) => one.usesBuild);
    if (internals.length === 0) return usesBuild ? [] : `  ${relativeTo(root, test)} imports no entry`;
    return `  ${relativeTo(root, test)} ${usesBuild ? 'also ' : ''}imports ${listOf(internals.sort())}, which ran from source`;
  });
  return lines.length > 0 ? [colors.yellow('Not covering the build:'), ...lines] : [];
}

/** Which variants pass, which tests tell them apart, and which tests say nothing of them. */
export function formatOutcomes(root: string, outcomes: readonly Outcome[], colors: Colors): string {
  return [
    table(root, outcomes, colors),
    ...failures(root, outcomes, colors),
    notCounted(root, outcomes, colors),
    uncovered(root, outcomes, colors),
  ]
    .filter((lines) => lines.length > 0)
    .map((lines) => lines.join('\n'))
    .join('\n\n');
}
