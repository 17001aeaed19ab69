import type { SyntaxLevel } from './types';

/** Whether an output has to be ES5, which neither oxc nor Rolldown writes. */
export function isBeforeEs2015(level: SyntaxLevel): boolean {
  return 'year' in level
    ? level.year < 2015
    : level.browsers.some((name) => /^(ie|ie_mob|op_mini|bb|android [2-4]\.)/.test(name));
}
