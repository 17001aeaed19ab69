/* eslint @typescript-eslint/no-unused-vars: ["error", { "caughtErrors": "none" }] -- ES2015 has no bare catch */
import type { drawDiagram } from './diagram';
import type { diffStrings } from './diff';
import type { showValue } from './show';
import type { widthOf } from './width';

/** What one evaluation of an instrumented assertion talks to. */
export interface Recorder {
  /** Notes the value of the part at a line and column of the text. */
  at<T>(value: T, line: number, column: number): T;
  /** Notes one of the two sides of a comparison. */
  side<T>(value: T, comparison: number): T;
  /** Keeps a value in `held`, for code that needs it twice. */
  hold<T>(value: T): T;
  /** Holds a value, and tells whether `?.` would stop at it. */
  isAbsent(value: unknown): boolean;
  held: unknown;
  /** Calls an assertion function. */
  run(self: unknown, assertion: (...args: unknown[]) => unknown, args: unknown[]): unknown;
  /** Calls a function that asserts `condition`. */
  check(condition: unknown, assertion: (condition: unknown) => unknown): unknown;
}

interface Tools {
  drawDiagram: typeof drawDiagram;
  diffStrings: typeof diffStrings;
  showValue: typeof showValue;
  widthOf: typeof widthOf;
}

export function createRecorder(place: string, text: string, inJest: boolean, tools: Tools): Recorder {
  const parts: { value: unknown; line: number; column: number }[] = [];
  const comparisons: unknown[][] = [];

  function show(value: unknown): string {
    try {
      return tools.showValue(value, 2);
    } catch (error) {
      // A revoked proxy, say.
      return '[object]';
    }
  }

  function report(): string {
    const labels = parts.map((part) => ({ line: part.line, column: part.column, text: show(part.value) }));
    const blocks = [[place].concat(tools.drawDiagram(text, labels, tools.widthOf))];
    comparisons.forEach((sides) => {
      const left = sides[0];
      const right = sides[1];
      if (typeof left === 'string' && typeof right === 'string' && left !== right)
        blocks.push(tools.diffStrings(left, right, tools.widthOf));
    });
    return blocks.map((rows) => '\n\n  ' + rows.join('\n  ')).join('') + '\n';
  }

  function explain(thrown: unknown, entry: (...args: never[]) => unknown): void {
    const error = thrown as Error & { generatedMessage?: boolean };
    const property = Object(error) === error && Object.getOwnPropertyDescriptor(error, 'message');
    if (!property || !property.writable || typeof error.message !== 'string') return;
    const before = error.message;
    const stack = String(error.stack);
    const details = report();
    // Node quotes the line that called it, which is now ours. And an error object may be thrown more than once.
    const quotesCaller = error.generatedMessage && /^The expression evaluated to a falsy value:/.test(before);
    const own = quotesCaller ? before.split('\n')[0]! : before.split('\n\n  ' + place + '\n')[0]!;
    error.message = (own.slice(-1) === '\n' ? own.slice(0, -1) : own) + details;

    // Only V8 puts the message into the stack. Taken anew, the stack starts at the user's line, not in here.
    const start = before ? stack.indexOf(before) : -1;
    if (start < 0 || !Error.captureStackTrace) return;
    const fresh = { stack: '' };
    Error.captureStackTrace(fresh, entry);
    // Jest cuts a generated message out of the stack, and prints what is left.
    const repeat = inJest && error.generatedMessage ? details : '';
    error.stack = stack.slice(0, start) + error.message + repeat + String(fresh.stack).replace(/^.*/, '');
  }

  const recorder: Recorder = {
    held: undefined,
    at: (value, line, column) => {
      parts.push({ value: value, line: line, column: column });
      return value;
    },
    side: (value, comparison) => {
      comparisons[comparison] = (comparisons[comparison] || []).concat([value]);
      return value;
    },
    hold: (value) => (recorder.held = value),
    isAbsent: (value) => recorder.hold(value) === null || value === undefined,
    run: (self, assertion, args) => {
      try {
        return Function.prototype.apply.call(assertion, self, args);
      } catch (error) {
        // An error given in place of the message is the user's own, and stays as it is.
        if (args.indexOf(error) < 0) explain(error, recorder.run);
        throw error;
      }
    },
    check: (condition, assertion) => {
      try {
        return assertion(condition);
      } catch (error) {
        if (!condition) explain(error, recorder.check);
        throw error;
      }
    },
  };
  return recorder;
}
