import type { Rewritten } from '../calls/rewrite';
import { instrument, type InstrumentInput } from './instrument';
import { mayAssert, parsePatterns } from './patterns';

export interface TestModule extends Omit<InstrumentInput, 'patterns' | 'host'> {
  /** The `assertPatterns` option. */
  patterns?: readonly string[];
}

/** Instruments a module for Jest. The map leads to the original text. Undefined if it holds no assertion. */
export function powerAssertForTests(module: TestModule): Rewritten | undefined {
  const patterns = parsePatterns(module.patterns);
  return mayAssert(module.code, patterns) ? instrument({ ...module, patterns, host: 'jest' }) : undefined;
}
