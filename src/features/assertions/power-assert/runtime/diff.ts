/** How two strings differ: by line if they have several, and else with a caret under the first difference. */
export function diffStrings(left: string, right: string, widthOf: (text: string) => number): string[] {
  const CONTEXT = 2;
  const MOST_CELLS = 1e6;
  const MOST_ROWS = 60;
  const a = left.split('\n');
  const b = right.split('\n');

  if (a.length === 1 && b.length === 1) {
    let same = 0;
    while (left[same] === right[same]) same++;
    if (/[\ud800-\udbff]/.test(left.charAt(same - 1))) same--;
    const from = Math.max(0, same - 40);
    const quote = (text: string, to: number): string =>
      (from > 0 ? '...' : '') +
      JSON.stringify(text.slice(from, to)) +
      (text.length > same + 40 && to > same ? '...' : '');
    const caret = new Array(widthOf(quote(left, same)) + 2).join(' ') + '^';
    return ['- ' + quote(left, same + 40), '+ ' + quote(right, same + 40), caret];
  }

  let start = 0;
  let endA = a.length;
  let endB = b.length;
  while (start < endA && start < endB && a[start] === b[start]) start++;
  for (; endA > start && endB > start && a[endA - 1] === b[endB - 1]; endA--) endB--;

  // `common[i][j]` is the length of the longest common subsequence of the lines from i and from j.
  const common: number[][] = [];
  const at = (i: number, j: number): number => (common[i - start] || [])[j - start] || 0;
  for (let i = (endA - start) * (endB - start) > MOST_CELLS ? -1 : endA - 1; i >= start; i--) {
    const row: number[] = (common[i - start] = []);
    for (let j = endB - 1; j >= start; j--)
      row[j - start] = a[i] === b[j] ? at(i + 1, j + 1) + 1 : Math.max(at(i + 1, j), at(i, j + 1));
  }

  const rows: string[] = [];
  const add = (sign: string, line: string | undefined): void => void rows.push(sign + JSON.stringify(line));
  for (let i = 0, j = 0; i < a.length || j < b.length;) {
    if (a[i] === b[j]) {
      add('  ', a[i++]);
      j++;
    } else if (j === b.length || (i < endA && at(i + 1, j) >= at(i, j + 1))) add('- ', a[i++]);
    else add('+ ', b[j++]);
  }
  const isNearChange = (index: number): boolean =>
    rows.slice(Math.max(0, index - CONTEXT), index + CONTEXT + 1).some((row) => row[0] !== ' ');
  const shown = rows
    .map((row, index) => (isNearChange(index) ? row : '  ...'))
    .filter((row, index, all) => row !== '  ...' || all[index - 1] !== row);
  return shown.length > MOST_ROWS ? shown.slice(0, MOST_ROWS).concat('  ...') : shown;
}
