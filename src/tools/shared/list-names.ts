const MOST_NAMES = 8;

/** `a, b, c`, and a count in place of the rest of a long list. */
export function listNames(names: readonly string[]): string {
  const rest = names.length > MOST_NAMES ? ` and ${names.length - MOST_NAMES} more` : '';
  return names.slice(0, MOST_NAMES).join(', ') + rest;
}
