import { UserError } from '../../../base/errors';

/** A kind of call to instrument. */
export interface Pattern {
  /** The function as it is called, such as `t.is`. */
  callee: string;
  /** How many of the arguments are under test. The message and the like follow them. */
  operands: number;
}

const NAME = String.raw`[\p{ID_Start}$_][\p{ID_Continue}$]*`;
const PARAMETER = String.raw`(?:${NAME}|\[${NAME}\])`;
const PATTERN = new RegExp(String.raw`^(${NAME}(?:\.${NAME})*)\((${NAME}(?:,${PARAMETER})*)\)$`, 'u');

/** Reads `assertPatterns`, which have power-assert's form: `t.is(actual, expected, [message])`. */
export function parsePatterns(patterns: readonly string[] = []): Pattern[] {
  return patterns.map((text) => {
    const [, callee, parameters] = PATTERN.exec(text.replace(/\s*([(),[\]])\s*/g, '$1').trim()) ?? [];
    if (callee === undefined || parameters === undefined) {
      throw new UserError(
        'assertPatterns',
        `"${text}" is not a call pattern.`,
        'Write it as a call, with the optional arguments in brackets: check.same(actual, expected, [message]).',
      );
    }
    return { callee, operands: [...parameters.split(','), '['].findIndex((name) => name.startsWith('[')) };
  });
}

/** A quick look at the text, to leave most modules unparsed. */
export function mayAssert(code: string, patterns: readonly Pattern[]): boolean {
  return (
    /\b(assert|devlop|invariant)\b/.test(code) ||
    patterns.some(({ callee }) => callee.split('.').every((name) => code.includes(name)))
  );
}
