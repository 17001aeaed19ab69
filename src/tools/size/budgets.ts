import { UserError } from '../../base/errors';
import { quoted, suggest } from '../../base/nearest';
import type { EntryBudget, SizeLimit, SizeOptions } from '../../stages/project/options/specs/proof';
import type { BudgetResult, EntryCost, Measurement, Sizes } from './measure/types';

const UNITS: Record<string, number> = { '': 1, k: 1e3, ki: 1024, m: 1e6, mi: 1024 ** 2 };

/** Bytes. `where` names the flag or the option, for an error. */
export function parseLimit(limit: SizeLimit, where: string): number {
  const [, amount, unit = ''] = /^(\d+(?:\.\d+)?|\.\d+)\s*([km]i?)?b?$/i.exec(String(limit).trim()) ?? [];
  if (amount !== undefined) return Math.round(Number(amount) * (UNITS[unit.toLowerCase()] ?? 1));
  throw new UserError(where, `${JSON.stringify(limit)} is not a size.`, 'Write it as in 5kB, 1.5 KiB or 300 B.');
}

interface Budget {
  where: string;
  limit?: number;
  nothing?: number;
  exports: Map<string, number>;
}

export interface Budgets {
  measure: keyof Sizes;
  limit?: number;
  /** Whether `limit` came from the flag, and so holds even for entries with one of their own. */
  overrides: boolean;
  byKey: Map<string, Budget>;
}

/** Reads every limit, so that a mistake shows before anything is measured. */
export function readBudgets({ limit, budgets = {}, compression = 'gzip' }: SizeOptions, flag?: string): Budgets {
  const optional = (value: SizeLimit | undefined, where: string): number | undefined =>
    value === undefined ? undefined : parseLimit(value, where);
  const byKey = Object.entries(budgets).map(([key, value]): [string, Budget] => {
    const where = `size.budgets["${key}"]`;
    const budget: EntryBudget = typeof value === 'object' ? value : { limit: value };
    const exports = Object.entries(budget.exports ?? {}).map(
      ([name, one]) => [name, parseLimit(one, `${where}.exports.${name}`)] as const,
    );
    return [
      key,
      {
        where,
        limit: optional(budget.limit, where),
        nothing: optional(budget.nothing, `${where}.nothing`),
        exports: new Map(exports),
      },
    ];
  });
  return {
    measure: compression === 'none' ? 'raw' : compression,
    limit: optional(flag, '--limit') ?? optional(limit, 'size.limit'),
    overrides: flag !== undefined,
    byKey: new Map(byKey),
  };
}

/** A budget that matches nothing is an error: it would otherwise pass for ever. */
export function applyBudgets(budgets: Budgets, { files, entries }: Measurement, name: string): BudgetResult[] {
  const { measure } = budgets;
  const results: BudgetResult[] = [];
  const hold = (
    what: Pick<BudgetResult, 'target' | 'of' | 'export'>,
    sizes: Sizes,
    limit: number | undefined,
  ): void => {
    if (limit !== undefined)
      results.push({ ...what, measure, size: sizes[measure], limit, ok: sizes[measure] <= limit });
  };
  const own = new Map<EntryCost, Budget>();
  for (const [key, budget] of budgets.byKey) {
    const entry = entries.find(({ subpath }) => key === subpath || key === name + subpath.slice(1));
    const file = files.find(({ path }) => path === key.replace(/^\.\//, ''));
    if (entry) own.set(entry, budget);
    else if (!file) {
      const known = [...entries.map(({ subpath }) => subpath), ...files.map(({ path }) => path)];
      throw new UserError(budget.where, 'names no entry and no output.', suggest(key, known, quoted));
    } else if (budget.nothing !== undefined || budget.exports.size > 0) {
      throw new UserError(
        budget.where,
        'is a file, which has just one size.',
        'Put "exports" and "nothing" under an entry, such as ".".',
      );
    } else hold({ target: file.path, of: 'file' }, file, budget.limit);
  }
  if (budgets.limit !== undefined && entries.length === 0) {
    for (const file of files) hold({ target: file.path, of: 'file' }, file, budgets.limit);
  }
  for (const entry of entries) {
    const [target, budget] = [entry.subpath, own.get(entry)];
    const names = entry.exports.map((one) => one.name);
    const stray = [...(budget?.exports.keys() ?? [])].find((one) => one !== '*' && !names.includes(one));
    if (budget && stray !== undefined) {
      const remedy = entry.shakes
        ? suggest(stray, [...names, '*'], quoted)
        : 'Only an ES module can be measured by export. Add the esm format.';
      throw new UserError(budget.where, `${entry.file} has no export "${stray}" to measure.`, remedy);
    }
    hold({ target, of: 'all' }, entry.all, budgets.overrides ? budgets.limit : (budget?.limit ?? budgets.limit));
    hold({ target, of: 'nothing' }, entry.nothing, budget?.nothing);
    for (const one of entry.exports) {
      hold({ target, of: 'export', export: one.name }, one, budget?.exports.get(one.name) ?? budget?.exports.get('*'));
    }
  }
  return results;
}
