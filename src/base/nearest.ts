/** The candidate that `typed` is most like. */
export function nearest(typed: string, candidates: readonly string[]): string | undefined {
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- only mistakes pay for loading it
  const { distance } = require('fastest-levenshtein') as typeof import('fastest-levenshtein');
  const cost = (candidate: string): number => {
    const [a, b] = [typed.toLowerCase(), candidate.toLowerCase()];
    const sameLetters = [...a].sort().join('') === [...b].sort().join('');
    return sameLetters || (a.length > 2 && b.startsWith(a)) ? Math.min(0.5, distance(a, b)) : distance(a, b);
  };
  return candidates.toSorted((a, b) => cost(a) - cost(b))[0];
}
