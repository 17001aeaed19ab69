import { UserError } from '../../base/errors';

export const MOST_ENTRIES = 2000;
export const DEEPEST_CONDITIONS = 32;

export function refuseTooMany(count: number, where: string, what: string): void {
  if (count <= MOST_ENTRIES) return;
  throw new UserError(
    where,
    `${what} ${count} entries, and the limit is ${MOST_ENTRIES}.`,
    'Narrow the entries or split the package. With --preserveModules, each module gets a file without being an entry.',
  );
}
