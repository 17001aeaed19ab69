import type { PluginContext, RollupError } from 'rollup';
import { edit, type Edited } from '../../../base/ast';

/** A source without this has no class in parentheses that a type assertion follows or precedes. */
export const MAY_ASSERT_CLASS = /[(>]\s*class\b/;

/**
 * Both compilers drop the parentheses of `(class {} as any).run();`, which leaves no JavaScript. A `0,` before the class
 * makes it an expression again. The parser tells which class it is.
 */
export function mendClassStatements(rollup: PluginContext, code: string): Edited {
  const starts: number[] = [];
  /** Where in `code` the parser stops, with a `0,` at each of the offsets. */
  function stopWith(offsets: readonly number[]): number {
    const text = offsets.toSorted((a, b) => b - a).reduce((all, at) => `${all.slice(0, at)}0,${all.slice(at)}`, code);
    try {
      rollup.parse(text, { allowReturnOutsideFunction: true, jsx: true });
      return Infinity;
    } catch (error) {
      return ((error as RollupError).pos ?? 0) - 2 * offsets.length;
    }
  }
  const classes = [...code.matchAll(/\bclass\b/g)].map(({ index }) => index);
  for (let stop = stopWith(starts); stop < Infinity; stop = stopWith(starts)) {
    const start = classes.findLast((at) => at <= stop && stopWith([...starts, at]) > stop + 1);
    if (start === undefined) return null;
    starts.push(start);
  }
  return edit(code, (text) => starts.forEach((at) => text.appendLeft(at, '0, ')));
}
