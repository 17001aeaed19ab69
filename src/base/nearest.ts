/** Up to this many candidates are listed when none is close. */
const MOST_LISTED = 12;

/** The number of slips between two names. Swapped letters and a missing ending count as half of one. */
function slips(typed: string, candidate: string): number {
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- only mistakes pay for loading it
  const { distance } = require('fastest-levenshtein') as typeof import('fastest-levenshtein');
  const [a, b] = [typed.toLowerCase(), candidate.toLowerCase()];
  const isSwap = distance(a, b) <= 2 && [...a].sort().join('') === [...b].sort().join('');
  return isSwap || (a.length > 2 && b.startsWith(a)) ? Math.min(0.5, distance(a, b)) : distance(a, b);
}

/** The candidate that `typed` is most like. */
function nearest(typed: string, candidates: readonly string[]): string | undefined {
  return candidates.toSorted((a, b) => slips(typed, a) - slips(typed, b))[0];
}

/** `Did you mean x?`, if `typed` could be a slip for one of the candidates: about one letter in four may be wrong. */
export function didYouMean(
  typed: string,
  candidates: readonly string[],
  spell: (name: string) => string = String,
): string | undefined {
  const guess = nearest(typed, candidates);
  // In a word of one or two letters, one wrong letter makes another word.
  const allowed = typed.length <= 2 ? 0.5 : Math.max(1, Math.round(typed.length / 4));
  const isClose = guess !== undefined && slips(typed, guess) <= allowed;
  return isClose ? `Did you mean ${spell(guess)}?` : undefined;
}

/** The remedy for a name that is none of the candidates: the one that is close, or else what there is to choose from. */
export function suggest(
  typed: string,
  candidates: readonly string[],
  spell: (name: string) => string = String,
): string {
  const all = [...new Set(candidates)];
  const more = all.length > MOST_LISTED ? `, and ${all.length - MOST_LISTED} more` : '';
  const listed =
    all.length > 0
      ? `Choose from ${all
          .slice(0, MOST_LISTED)
          .map((name) => spell(name))
          .join(', ')}${more}.`
      : 'Remove it.';
  return didYouMean(typed, all, spell) ?? listed;
}

export const quoted = (name: string): string => `"${name}"`;
