import { stripVTControlCharacters } from 'node:util';
import { describe } from '../../base/errors';
import { formatBytes, plural } from '../../base/bytes';
import { colorsFor } from '../../base/colors';
import { formatWarning } from '../../base/format-error';
import { earlierFile, formatChange } from './size-change';
import type { BudgetResult, EntryCost, SizeResult, Sizes } from '../../tools/size/measure/types';

/** Past this, statements are counted instead of listed. */
const MOST_EFFECTS = 15;

interface Row {
  label: string;
  sizes: Sizes;
  before?: Sizes;
  budget?: BudgetResult;
}

interface Table {
  title: string;
  rows: Row[];
  notes: string[];
}

function removed(before: Iterable<string> = [], isPresent: (name: string) => boolean): string[] {
  const names = [...before].filter((name) => !isPresent(name));
  return names.length > 0 ? [`Gone since the snapshot: ${names.join(', ')}`] : [];
}

function fileTable({ files, budgets, snapshot }: SizeResult): Table {
  const rows = files.map((file) => ({
    label: file.path,
    sizes: file,
    before: snapshot && earlierFile(snapshot, file.path),
    budget: budgets.find(({ of, target }) => of === 'file' && target === file.path),
  }));
  const isPresent = (name: string): boolean => rows.some(({ before }) => before === snapshot?.files.get(name));
  return { title: 'Files', rows, notes: removed(snapshot?.files.keys(), isPresent) };
}

function effectNotes({ effects }: EntryCost): string[] {
  const colors = colorsFor(process.stdout);
  if (effects.length === 0) return [];
  const shown = effects.slice(0, MOST_EFFECTS);
  const width = Math.max(...shown.map(({ where }) => where.length));
  return [
    `${plural(effects.length, 'statement')} ${effects.length === 1 ? 'defeats' : 'defeat'} tree-shaking, so every import pays for ${effects.length === 1 ? 'it' : 'them'}:`,
    ...shown.map(({ where, code }) => `  ${colors.cyan(where.padEnd(width))}  ${code}`),
    ...(effects.length > shown.length ? [`  and ${effects.length - shown.length} more, which --json lists`] : []),
    'Move such work into a function, or mark a call that may be dropped with /*#__PURE__*/.',
  ];
}

function entryTable({ name, budgets, snapshot }: SizeResult, entry: EntryCost): Table {
  const before = snapshot?.entries.get(entry.subpath);
  const budget = (of: BudgetResult['of'], exported?: string): BudgetResult | undefined =>
    budgets.find((one) => one.target === entry.subpath && one.of === of && one.export === exported);
  const exports = entry.exports
    .toSorted((a, b) => b.gzip - a.gzip)
    .map((one) => ({
      label: `{ ${one.name} }`,
      sizes: one,
      before: before?.exports.get(one.name),
      budget: budget('export', one.name),
    }));
  const nothing = { label: 'nothing', sizes: entry.nothing, before: before?.nothing, budget: budget('nothing') };
  return {
    title: `Importing from ${name}${entry.subpath.slice(1)}`,
    rows: [{ label: 'everything', sizes: entry.all, before: before?.all, budget: budget('all') }, ...exports, nothing],
    notes: [
      ...(entry.shakes ? [] : ['It has no ES module, so any import costs all of it.']),
      ...(entry.external.length > 0 ? [`Not counted: ${entry.external.join(', ')}`] : []),
      ...removed(before?.exports.keys(), (one) => entry.exports.some((other) => other.name === one)),
      ...effectNotes(entry),
    ],
  };
}

function formatTables(tables: readonly Table[], hasSnapshot: boolean, raw: boolean): string {
  const colors = colorsFor(process.stdout);
  const heading = ['raw', 'gzip', 'brotli', ...(hasSnapshot ? ['change'] : [])].map(colors.dim);
  const cells = ({ label, sizes, before, budget }: Row): string[] => [
    `  ${label}`,
    ...[sizes.raw, sizes.gzip, sizes.brotli].map((bytes) => formatBytes(bytes, raw)),
    ...(hasSnapshot ? [formatChange(sizes.gzip, before, raw) ?? ''] : []),
    budget
      ? (budget.ok ? colors.green : colors.red)(`${budget.ok ? 'within' : 'over'} ${formatBytes(budget.limit, raw)}`)
      : '',
  ];
  const grids = tables.map(({ title, rows }) => [[colors.bold(title), ...heading], ...rows.map(cells)]);
  const length = (cell = ''): number => stripVTControlCharacters(cell).length;
  const widths = [0, 1, 2, 3, 4, 5].map((column) =>
    grids.flat().reduce((most, row) => Math.max(most, length(row[column])), 0),
  );
  const line = (row: string[]): string =>
    row
      .map((cell, column) => {
        const padding = ' '.repeat((widths[column] ?? 0) - length(cell));
        return column === 0 || column > heading.length ? cell + padding : padding + cell;
      })
      .join('  ')
      .trimEnd();
  return tables
    .map(({ notes }, at) => [...(grids[at] ?? []).map(line), ...notes.map((note) => `  ${note}`)].join('\n'))
    .join('\n\n');
}

function formatExcess(name: string, { target, of, export: exported, measure, size, limit }: BudgetResult): string {
  const what = {
    all: 'importing everything costs',
    nothing: 'importing nothing costs',
    export: `importing ${exported} costs`,
    file: 'is',
  }[of];
  return `${colorsFor(process.stderr).red('error')} ${describe({
    where: of === 'file' ? target : name + target.slice(1),
    problem: `${what} ${formatBytes(size)} ${measure}, which is ${formatBytes(size - limit)} over its limit of ${formatBytes(limit)}.`,
    remedy: 'Make it smaller, or raise the limit. --html shows where the bytes come from.',
  })}`;
}

/** The tables go to standard output, and broken budgets to standard error. With `silent`, only those. */
export function printSizes(
  result: SizeResult,
  { raw = false, silent = false }: { raw?: boolean; silent?: boolean },
): void {
  if (!silent) {
    for (const note of result.notes) console.log(note);
    for (const warning of result.warnings) console.error(formatWarning(warning));
    const tables = [fileTable(result), ...result.entries.map((entry) => entryTable(result, entry))];
    const gone = removed(result.snapshot?.entries.keys(), (one) =>
      result.entries.some(({ subpath }) => subpath === one),
    );
    const legend =
      result.entries.length > 0
        ? ["Imports are measured in a consumer's bundle: for production, minified, with dependencies."]
        : [];
    const footer = [
      ...gone,
      ...legend.map(colorsFor(process.stdout).dim),
      ...result.written.map((file) => `Wrote ${file}`),
    ];
    console.log([formatTables(tables, result.snapshot !== undefined, raw), footer.join('\n')].join('\n\n').trimEnd());
  }
  for (const budget of result.budgets) if (!budget.ok) console.error(formatExcess(result.name, budget));
}

export function sizesAsJson(result: SizeResult): string {
  const { name, ok, files, entries, budgets, snapshot, written, warnings, notes } = result;
  const compared = ({ raw, gzip, brotli }: Sizes, before: Sizes | undefined): object => ({
    raw,
    gzip,
    brotli,
    ...(snapshot && {
      change: before ? { raw: raw - before.raw, gzip: gzip - before.gzip, brotli: brotli - before.brotli } : null,
    }),
  });
  const costs = entries.map(({ subpath, file, shakes, all, nothing, exports, effects, external }) => {
    const before = snapshot?.entries.get(subpath);
    return {
      subpath,
      file,
      shakes,
      all: compared(all, before?.all),
      nothing: compared(nothing, before?.nothing),
      exports: exports.map((one) => ({ name: one.name, ...compared(one, before?.exports.get(one.name)) })),
      effects,
      external,
    };
  });
  const sizes = files.map((file) => ({
    path: file.path,
    ...compared(file, snapshot && earlierFile(snapshot, file.path)),
  }));
  return JSON.stringify({ name, ok, files: sizes, entries: costs, budgets, written, warnings, notes }, null, 2);
}
