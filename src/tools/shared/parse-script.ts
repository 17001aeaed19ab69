import { parse } from 'acorn';
import type { Program } from 'estree';
import { parseAst } from 'rollup/parseAst';

const MAY_HOLD_WITH = /\bwith\s*(\(|\/[*/])/;

/** The syntax tree of a published file: a module, or a script of any age. It throws if the file is neither. */
export function parseScript(code: string): Program {
  const options = { allowReturnOutsideFunction: true };
  // Rollup's parser is the quicker, but prints a panic at a `with` statement, which only a script can hold.
  if (MAY_HOLD_WITH.test(code)) {
    try {
      return parse(code, { ...options, ecmaVersion: 'latest', sourceType: 'script' }) as Program;
    } catch {
      return parse(code, { ...options, ecmaVersion: 'latest', sourceType: 'module' }) as Program;
    }
  }
  return parseAst(code, options);
}
