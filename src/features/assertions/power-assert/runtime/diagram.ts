/** A value, and the character of the expression that it hangs from. */
export interface Label {
  line: number;
  column: number;
  text: string;
}

/** Each line of an expression, with its values below it. A value takes the first row in which it has room. */
export function drawDiagram(expression: string, labels: Label[], widthOf: (text: string) => number): string[] {
  const rows: string[] = [];
  const draw = (cells: Label[], textOf: (label: Label) => string): string =>
    cells.reduce((row, label) => row + new Array(label.column - widthOf(row) + 1).join(' ') + textOf(label), '');

  expression.split('\n').forEach((source, line) => {
    let waiting = labels
      .filter((label) => label.line === line)
      .sort((a, b) => a.column - b.column)
      .filter((label, index, all) => index === 0 || all[index - 1]!.column !== label.column);
    rows.push(source);
    if (waiting.length > 0) rows.push(draw(waiting, () => '|'));
    while (waiting.length > 0) {
      const blocked = waiting.filter((label, index, all) => {
        const next = all[index + 1];
        return next !== undefined && label.column + widthOf(label.text) >= next.column;
      });
      rows.push(draw(waiting, (label) => (blocked.indexOf(label) < 0 ? label.text : '|')));
      waiting = blocked;
    }
  });
  return rows;
}
